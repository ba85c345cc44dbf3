using Bench.Core;

namespace Bench.Drivers;

/// <summary>Reads one role's commands from its settings, says where one is wrong, and makes settings of them.</summary>
sealed class CommandSet(Role role, InstrumentSettings settings)
{
    bool HasDecimalComma => settings.DecimalComma == true;

    public string Place(string key) => $"Rack:{role}:{key}";

    /// <summary>The template of a command, or null if it is not given.</summary>
    public Template? Optional(string? text, string key, params ReadOnlySpan<Field> fields) =>
        string.IsNullOrWhiteSpace(text) ? null : Read(text, key, fields);

    public Template Required(string? text, string key, params ReadOnlySpan<Field> fields) =>
        Optional(text, key, fields) ?? throw Missing($"Commands:{key}", "Copy the command from the instrument's manual.");

    public Template[] Many(IReadOnlyList<string>? texts, string key, params Field[] fields) =>
        [.. (texts ?? []).Select(text => Read(text, key, fields))];

    /// <summary>A command that has no gaps, or null if it is not given.</summary>
    public string? Plain(string? text, string key) => Optional(text, key)?.ToString();

    public ReplyPattern? Pattern(string? text, string key) => ReplyPattern.Of(text, Place(key));

    /// <summary>Reads the role's main value, whose pattern has this key under <c>Replies</c>.</summary>
    public ReplyReader Reader(string? pattern, string key) =>
        new(Pattern(pattern, $"Replies:{key}"), $"Rack:{role}", key) { Scale = settings.Scale, HasDecimalComma = HasDecimalComma };

    public InputException Missing(string key, string remedy) => settings.Missing(role, key, remedy);

    /// <summary>Checks the two commands that the link itself sends.</summary>
    public void CheckLinkCommands()
    {
        Required(settings.Commands.Identify ?? Wire.UsualIdentityQuery, "Identify");
        Plain(settings.Commands.Errors, "Errors");
    }

    /// <summary>Insists that a template has a gap, since without it the instrument would never be told the value.</summary>
    public void Need(IEnumerable<Template> templates, string key, params string[] names)
    {
        if (!templates.Any(template => names.Any(template.Uses)))
        {
            throw new InputException(
                $"{Place($"Commands:{key}")}: There is no {{{names[0]}}} in it.", $"Put {{{names[0]}}} where the value goes.");
        }
    }

    /// <summary>A filled template. Under SCPI, <c>HEADER value</c> is read back by <c>HEADER?</c>.</summary>
    public Setting Setting(Template template, params ReadOnlySpan<Field> fields)
    {
        var (command, lastValue) = template.Fill(fields);
        var space = command.IndexOf(' ');
        if (!settings.IsScpi || space < 0 || command.AsSpan().ContainsAny(';', ','))
        {
            return new(KeyOf(template, fields), command, null, lastValue);
        }

        var (header, argument) = (command[..space], command[(space + 1)..].Trim());
        var isSkipped = settings.SkipReadBack?.Any(part => header.Contains(part, StringComparison.OrdinalIgnoreCase)) ?? false;
        string[] values = lastValue is "" || lastValue == argument ? [argument] : [argument, lastValue];
        return new(header, command, isSkipped ? null : header + "?", values)
        {
            Reader = HasDecimalComma ? Reader(null, "Get") with { Scale = null } : null,
        };
    }

    /// <summary>The role's main setting, <c>Set</c> or <c>Tune</c>, which <c>Get</c> reads back.</summary>
    public Setting Main(Template template, params ReadOnlySpan<Field> fields)
    {
        var setting = Setting(template, fields);
        var query = settings.Commands.Get is { } get ? get.Trim() is "" ? null : get.Trim() : setting.Query;

        // The scale of a meter or a receiver is that of its readings, not of its frequency.
        var reader = Reader(settings.Replies.Get, "Get") with { Scale = role == Role.NoiseAttenuator ? settings.Scale : null };
        return setting with { Query = query, Reader = reader, IsWitness = true };
    }

    // With no header to go by, a template sets one thing, or one for each path.
    static string KeyOf(Template template, ReadOnlySpan<Field> fields) =>
        template + string.Concat(
            fields.ToArray().Where(field => field.Name is "group" or "path").Select(field => $" {Numbers.Format(field.Value)}"));

    Template Read(string text, string key, ReadOnlySpan<Field> fields)
    {
        try
        {
            return new(text, fields);
        }
        catch (InputException error)
        {
            throw error.At(Place($"Commands:{key}"));
        }
    }
}
