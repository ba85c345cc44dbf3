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
        Link = new(id, settings, connection.Io, services);
        State = new(Link, connection.Expected, settings, Commands.Pattern(settings.Replies.Done, "Replies:Done"), services.Clock);
        Configuration = Commands.Many(settings.Commands.Configure, "Configure", ValuesFor(Signal.Default));
        setup = [.. Commands.Many(settings.Commands.Setup, "Setup")
            .Select(command => Setting.WithoutReadBack($"{command}") with { IsSlow = true })];
        identity = Commands.Pattern(settings.Identity, "Identity");
        var usualOptionsQuery = settings.Options is { Count: > 0 } ? "*OPT?" : null;
        optionsQuery = Commands.Literal(settings.Commands.Options ?? usualOptionsQuery, "Options");
        Commands.CheckLinkCommands();
        Commands.Literal(settings.Commands.Get, "Get");
        Commands.Pattern(settings.Replies.Get, "Replies:Get");
    }

    public override int Disturbances => State.Disturbances;

    public ResourceName Address { get; }

    public InstrumentIo Io => Link.Io;

    protected CommandSet Commands { get; }

    protected ScpiLink Link { get; }

    protected InstrumentState State { get; }

    protected CommandTemplate[] Configuration { get; }

    public override async Task IdentifyAsync(CancellationToken ct)
    {
        var probe = new DialectProbe(Link, Settings);
        await ReachAsync(probe, ct);
        var name = WireText.Escape(Link.Io.Identity);
        if (identity?.Match(name).Success == false)
        {
            throw Fault(
                Link.Io.IdentityQuery,
                $"the instrument identifies as \"{name}\", but the driver expects {Settings.Identity}",
                Remedies.WrongAddress);
        }

        await probe.RunAsync(ct);
        var options = optionsQuery is null ? "" : await QueryOptionsAsync(optionsQuery, ct);
        var hasSimulatedSerial = name.Split(',') is [_, _, var serial, ..] && serial.Contains("SIMULATED", StringComparison.Ordinal);
        Info = Info with
        {
            Identity = name,
            Options = ParseOptions(options),
            Simulated = Address.Kind == ResourceKind.Simulated || hasSimulatedSerial,
        };
        CheckOptions();
    }

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await Link.DrainErrorsAsync(ct);
        await State.ApplyAsync(setup, ct);
    }

    public override async Task VerifyAsync(CancellationToken ct) => await State.VerifyAllAsync(ct);

    /// <summary>Whether an option is listed, with or without the model's name before it: B14 or SMW-B14.</summary>
    protected bool HasOption(string? option) =>
        option is not null && Info.Options.Any(listed => $"-{listed}".EndsWith($"-{option}", StringComparison.OrdinalIgnoreCase));

    /// <summary>Throws if a command of <c>Configure</c> has no word for this signal.</summary>
    protected void CheckMode(Signal signal)
    {
        var values = ValuesFor(signal);
        if (Configuration.Select(template => template.MissingChoice(values)).FirstOrDefault(lack => lack is not null) is { } lacking)
        {
            throw Fault(null, $"the instrument does not support the {lacking} of {signal.Mode}", "Choose another mode.");
        }
    }

    /// <summary>The settings of <c>Configure</c> for a signal. Those with a number in them are reset indicators.</summary>
    protected IEnumerable<Setting> SettingsFor(Signal signal)
    {
        CheckFrequency(signal);
        CheckMode(signal);
        var values = ValuesFor(signal);
        return Configuration.Select(template => Commands.Setting(template, values) with { IsResetIndicator = template.TakesNumber });
    }

    Placeholder[] ValuesFor(Signal signal) =>
        [.. SignalPlaceholders.Of(signal), Placeholder.Choice("payload", (int)(Settings.Payload ?? Payload.Test), "test|player|external")];

    static List<string> ParseOptions(string reply) =>
        [.. reply.Split(',').Select(option => WireText.Escape(option.Trim(' ', '"'))).Where(option => option is not ("" or "0"))];

    void CheckOptions()
    {
        var missing = Settings.Options?.FirstOrDefault(alternatives => !alternatives.Split('|').Any(HasOption));
        if (missing is null)
        {
            return;
        }

        var installed = Info.Options.Count == 0 ? "none" : string.Join(", ", Info.Options);
        throw Fault(
            optionsQuery,
            $"the option {missing.Replace("|", " or ")} is not installed; the instrument has {installed}",
            $"Use an instrument that has it. If this one lists it under another name, give that name in {Commands.KeyPath("Options")}.");
    }

    async Task ReachAsync(DialectProbe probe, CancellationToken ct)
    {
        try
        {
            await Link.SynchroniseAsync(ct);
        }
        catch (InstrumentException error) when (Services.ReportDialect is not null && Io is { WasReached: true, Identity: "" }
            && error.InnerException is TransportException { Fault: TransportFault.Timeout })
        {
            if (!await probe.FindFramingAsync(ct))
            {
                throw;
            }
        }
    }

    // The reply has no set length, so IEEE 488.2 allows no query after it in a message. One that was truncated is the shorter of two.
    async Task<string> QueryOptionsAsync(string query, CancellationToken ct)
    {
        static string? Printable(string reply) => reply.AsSpan().ContainsAnyExceptInRange(' ', '~') ? null : reply;
        var first = await Link.QueryAsync(query, Printable, ct);
        var second = await Link.QueryAsync(query, Printable, ct);
        if (first == second)
        {
            return first;
        }

        var third = await Link.QueryAsync(query, Printable, ct);
        return new[] { first, second, third }.MaxBy(text => text.Length)!;
    }
}
