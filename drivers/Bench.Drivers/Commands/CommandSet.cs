using Bench.Core;

namespace Bench.Drivers;

/// <summary>Reads one role's commands from its settings, says where one is wrong, and makes settings of them.</summary>
sealed class CommandSet(Role role, InstrumentSettings settings)
{
    bool HasDecimalComma => settings.DecimalComma == true;

    public string KeyPath(string key) => $"Rack:{role}:{key}";

    /// <summary>The template of a command, or null if it is not given.</summary>
    public CommandTemplate? Optional(string? text, string key, params ReadOnlySpan<Placeholder> values) =>
        string.IsNullOrWhiteSpace(text) ? null : Read(text, key, values);

    public CommandTemplate Required(string? text, string key, params ReadOnlySpan<Placeholder> values) =>
        Optional(text, key, values) ?? throw Missing($"Commands:{key}", "Copy the command from the instrument's manual.");

    public CommandTemplate[] Many(IReadOnlyList<string>? texts, string key, params Placeholder[] values) =>
        [.. (texts ?? []).Select(text => Read(text, key, values))];

    /// <summary>A command that has no placeholders, or null if it is not given.</summary>
    public string? Literal(string? text, string key) => Optional(text, key)?.ToString();

    public ReplyPattern? Pattern(string? text, string key) => ReplyPattern.Of(text, KeyPath(key));

    /// <summary>Reads the role's main value, whose pattern has this key under <c>Replies</c>.</summary>
    public ReplyReader Reader(string? pattern, string key) =>
        new(Pattern(pattern, $"Replies:{key}"), $"Rack:{role}", key) { Scale = settings.Scale, HasDecimalComma = HasDecimalComma };

    public InputException Missing(string key, string remedy) => settings.Missing(role, key, remedy);

    /// <summary>Checks the two commands that the link itself sends.</summary>
    public void CheckLinkCommands()
    {
        Required(settings.Commands.Identify ?? InstrumentIo.UsualIdentityQuery, "Identify");
        Literal(settings.Commands.Errors, "Errors");
    }

    /// <summary>Throws unless a template uses one of these placeholders: without it the value would never be sent.</summary>
    public void MustUse(IEnumerable<CommandTemplate> templates, string key, params string[] names)
    {
        if (!templates.Any(template => names.Any(template.Uses)))
        {
            throw new InputException(
                $"{KeyPath($"Commands:{key}")}: The command has no placeholder {{{names[0]}}}.",
                $"Put {{{names[0]}}} where the value goes.");
        }
    }

    /// <summary>A filled template. Under SCPI, <c>HEADER value</c> is read back by <c>HEADER?</c>.</summary>
    public Setting Setting(CommandTemplate template, params ReadOnlySpan<Placeholder> values)
    {
        var (command, lastValue) = template.Fill(values);
        var space = command.IndexOf(' ');
        if (!settings.IsScpi || space < 0 || command.AsSpan().ContainsAny(';', ','))
        {
            return new(KeyOf(template, values), command, null, lastValue);
        }

        var header = command[..space];
        var argument = command[(space + 1)..].Trim();
        var isSkipped = settings.SkipReadBack?.Any(part => header.Contains(part, StringComparison.OrdinalIgnoreCase)) ?? false;
        string[] spellings = lastValue is "" || lastValue == argument ? [argument] : [argument, lastValue];
        return new(header, command, isSkipped ? null : header + "?", spellings)
        {
            Reader = HasDecimalComma ? Reader(null, "Get") with { Scale = null } : null,
        };
    }

    /// <summary>The role's main setting, <c>Set</c> or <c>Tune</c>, which <c>Get</c> reads back.</summary>
    public Setting Main(CommandTemplate template, params ReadOnlySpan<Placeholder> values)
    {
        var setting = Setting(template, values);
        var query = settings.Commands.Get?.Trim() switch
        {
            null => setting.Query,
            "" => null,
            var given => given,
        };

        // The scale of a meter or a receiver is that of its readings, not of its frequency.
        var reader = Reader(settings.Replies.Get, "Get") with { Scale = role == Role.NoiseAttenuator ? settings.Scale : null };
        return setting with { Query = query, Reader = reader, IsResetIndicator = true };
    }

    // With no header to go by, a template sets one thing, or one for each path.
    static string KeyOf(CommandTemplate template, ReadOnlySpan<Placeholder> values) =>
        template + string.Concat(
            values.ToArray().Where(value => value.Name is "group" or "path").Select(value => $" {Numbers.Format(value.Value)}"));

    CommandTemplate Read(string text, string key, ReadOnlySpan<Placeholder> values)
    {
        try
        {
            return new(text, values);
        }
        catch (InputException error)
        {
            throw error.At(KeyPath($"Commands:{key}"));
        }
    }
}
