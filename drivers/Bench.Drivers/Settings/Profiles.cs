using System.Collections.Concurrent;
using System.Reflection;
using Bench.Core;
using Bench.Visa;
using Binder = Bench.Parsing.Binder;

namespace Bench.Drivers;

/// <summary>Merges a user's settings with a profile: a built-in one, or a file of the user's own.</summary>
static class Profiles
{
    static readonly ConcurrentDictionary<(Role, string), InstrumentSettings?> BuiltIn = new();
    static readonly ConcurrentDictionary<Type, PropertyInfo[]> Keys = new();

    /// <summary>The settings, completed from the driver's built-in profile if it has one.</summary>
    public static InstrumentSettings Complete(Role role, string driver, InstrumentSettings given) =>
        BuiltIn.GetOrAdd((role, driver), Load) is { } profile ? (InstrumentSettings)Overlay(given, profile) : given;

    /// <summary>The settings, completed from the file that they name, which they then no longer need.</summary>
    public static InstrumentSettings Expand(InstrumentSettings given, Func<string, string> readText)
    {
        if (string.IsNullOrEmpty(given.Profile))
        {
            return given;
        }

        var profile = Binder.FromJson<InstrumentSettings>(readText(given.Profile), given.Profile);
        if (profile.Command is not null)
        {
            profile = profile with { Folder = Path.Combine(Path.GetDirectoryName(given.Profile) ?? "", profile.Folder ?? "") };
        }

        if (profile.Profile is not null)
        {
            throw new InputException($"{given.Profile}: A profile cannot name another profile.", "Remove its key 'Profile'.");
        }

        return (InstrumentSettings)Overlay(given, profile) with { Profile = null };
    }

    static InstrumentSettings? Load((Role Role, string Driver) key)
    {
        using var stream = typeof(Profiles).Assembly.GetManifestResourceStream($"Bench.Drivers.Profiles.{key.Role}.{key.Driver}.json");
        return stream is null ? null : Binder.FromJson<InstrumentSettings>(new StreamReader(stream).ReadToEnd(), key.Driver);
    }

    static object Overlay(object given, object profile)
    {
        var merged = Activator.CreateInstance(given.GetType())!;
        foreach (var key in Keys.GetOrAdd(given.GetType(), type => [.. Binder.KeysOf(type)]))
        {
            var value = key.GetValue(given);
            var unset = key.GetValue(merged);
            if (Equals(value, unset))
            {
                value = key.GetValue(profile);
            }
            else if (value is CommandSettings or ReplySettings or FaderSettings or SerialSettings)
            {
                value = Overlay(value, key.GetValue(profile)!);
            }

            key.SetValue(merged, value);
        }

        return merged;
    }
}
