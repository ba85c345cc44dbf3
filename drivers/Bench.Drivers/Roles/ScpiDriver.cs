using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>A driver whose commands come from its settings or its profile.</summary>
abstract class ScpiDriver : Driver
{
    readonly Setting[] setup;
    readonly ReplyPattern? identity;
    readonly string? optionsQuery;

    protected ScpiDriver(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services)
    {
        Address = connection.Address;
        Commands = new(id.Role, settings);
        Link = new(id, settings, connection.Wire, services);
        Panel = new(Link, connection.Book, settings, Commands.Pattern(settings.Replies.Done, "Replies:Done"), services.Clock);
        Configuration = Commands.Many(settings.Commands.Configure, "Configure", SignalFields.Example);
        setup = [.. Commands.Many(settings.Commands.Setup, "Setup")
            .Select(command => Setting.Unread($"{command}") with { IsSlow = true })];
        identity = Commands.Pattern(settings.Identity, "Identity");
        optionsQuery = Commands.Plain(settings.Commands.Options ?? (settings.Options is { Count: > 0 } ? "*OPT?" : null), "Options");
        Commands.CheckLinkCommands();
        Commands.Plain(settings.Commands.Get, "Get");
        Commands.Pattern(settings.Replies.Get, "Replies:Get");
    }

    public override int Disturbances => Panel.Disturbances;

    public ResourceName Address { get; }

    public Wire Wire => Link.Wire;

    protected CommandSet Commands { get; }

    protected ScpiLink Link { get; }

    protected Panel Panel { get; }

    protected Template[] Configuration { get; }

    public override async Task IdentifyAsync(CancellationToken ct)
    {
        var probe = new DialectProbe(Link, Settings);
        await ReachAsync(probe, ct);
        var name = WireText.Escape(Link.Wire.Identity);
        if (identity?.Match(name).Success == false)
        {
            throw Fault(
                Link.Wire.IdentityQuery, $"it answers \"{name}\", but the driver expects {Settings.Identity}", Remedies.WrongAddress);
        }

        await probe.RunAsync(ct);
        var options = optionsQuery is null ? "" : await QueryOptionsAsync(optionsQuery, ct);
        Info = Info with
        {
            Identity = name,
            Options =
                [.. options.Split(',').Select(option => WireText.Escape(option.Trim(' ', '"'))).Where(option => option is not ("" or "0"))],
            Simulated = Address.Kind == ResourceKind.Simulated
                || (name.Split(',') is [_, _, var serial, ..] && serial.Contains("SIMULATED", StringComparison.Ordinal)),
        };
        if (Settings.Options?.FirstOrDefault(option => !option.Split('|').Any(HasOption))?.Replace("|", " or ") is { } missing)
        {
            throw Fault(
                optionsQuery,
                $"the option {missing} is not installed; it has {(Info.Options.Count == 0 ? "none" : string.Join(", ", Info.Options))}",
                $"Use an instrument that has it. If this one lists it under another name, give that in {Commands.Place("Options")}.");
        }
    }

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await Link.DrainErrorsAsync(ct);
        await Panel.PrepareAsync(setup, ct);
    }

    public override async Task VerifyAsync(CancellationToken ct) => await Panel.VerifyAllAsync(ct);

    /// <summary>Whether an option is listed, with or without the model's name before it: B14 or SMW-B14.</summary>
    protected bool HasOption(string? option) =>
        option is not null && Info.Options.Any(listed => $"-{listed}".EndsWith($"-{option}", StringComparison.OrdinalIgnoreCase));

    /// <summary>Throws if a command of <c>Configure</c> has no word for this signal.</summary>
    protected void CheckMode(Signal signal)
    {
        var fields = SignalFields.Of(signal);
        if (Configuration.Select(template => template.Lacks(fields)).FirstOrDefault(lack => lack is not null) is { } lacking)
        {
            throw Fault(null, $"it does not have the {lacking} of {signal.Mode}", "Choose another mode.");
        }
    }

    /// <summary>The settings of <c>Configure</c> for a signal. Those with a number in them are its witnesses.</summary>
    protected IEnumerable<Setting> SettingsFor(Signal signal)
    {
        CheckFrequency(signal);
        CheckMode(signal);
        var fields = SignalFields.Of(signal);
        return Configuration.Select(template => Commands.Setting(template, fields) with { IsWitness = template.TakesNumber });
    }

    async Task ReachAsync(DialectProbe probe, CancellationToken ct)
    {
        try
        {
            await Link.ReadyAsync(ct);
        }
        catch (InstrumentException error) when (Services.ReportDialect is not null && Wire is { WasReached: true, Identity: "" }
            && error.InnerException is TransportException { Fault: TransportFault.Timeout })
        {
            if (!await probe.FindFramingAsync(ct))
            {
                throw;
            }
        }
    }

    // The reply has no set length, so IEEE 488.2 allows no query after it in a message. One that was cut short is the shorter of two.
    async Task<string> QueryOptionsAsync(string query, CancellationToken ct)
    {
        static string? Printable(string reply) => reply.AsSpan().ContainsAnyExceptInRange(' ', '~') ? null : reply;
        var first = await Link.QueryAsync(query, Printable, ct);
        var second = await Link.QueryAsync(query, Printable, ct);
        return first == second ? first : new[] { first, second, await Link.QueryAsync(query, Printable, ct) }.MaxBy(text => text.Length)!;
    }
}
