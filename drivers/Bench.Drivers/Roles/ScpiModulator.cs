using Bench.Core;

namespace Bench.Drivers;

/// <summary>A modulator: <c>Configure</c> sets the signal, and <c>Output</c> switches RF.</summary>
sealed class ScpiModulator : ScpiDriver, IModulator
{
    readonly Setting rfOff;
    readonly Setting rfOn;

    public ScpiModulator(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        var output = Commands.Required(settings.Commands.Output, "Output", Rf(false));
        Commands.MustUse([output], "Output", "rf");
        Commands.MustUse(Configuration, "Configure", "hz", "khz", "mhz");
        Commands.MustUse(Configuration, "Configure", "dbm");
        if (settings.Payload is not (null or Payload.Test) && !Configuration.Any(line => line.Uses("payload")))
        {
            throw new InputException(
                $"{Commands.KeyPath("Payload")}: The driver {settings.Driver} has no command that chooses the transport stream.",
                "Remove this key, and choose the stream in Commands:Configure or on the modulator.");
        }

        rfOff = Commands.Setting(output, Rf(false)) with { IsResetIndicator = true, IsOutput = true };
        rfOn = Commands.Setting(output, Rf(true)) with { IsResetIndicator = true, IsOutput = true };
    }

    public override string SafeState => "RF is off";

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await base.InitialiseAsync(ct);
        await State.ApplyAsync([rfOff], ct);
        var unset = SignalPlaceholders.Example
            .Where(value => value.Choices is not null && !Configuration.Any(line => line.Uses(value.Name)));
        if (string.Join(", ", unset.Select(value => value.Name)) is { Length: > 0 } names)
        {
            Notify(NoticeKind.Warning, $"no command sets the {names}, so check on the modulator that its mode is the one recorded");
        }
    }

    public void Check(Signal signal)
    {
        CheckLevel(signal);
        CheckFrequency(signal);
        CheckMode(signal);
    }

    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await State.SetAsync([rfOff, .. SettingsFor(signal)], ct);
    }

    public async Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await State.SetAsync([.. SettingsFor(signal), rfOn], ct);
    }

    public async Task SetOutputAsync(bool on, CancellationToken ct) => await State.SetAsync([on ? rfOn : rfOff], ct);

    public override Task MakeSafeAsync(CancellationToken ct) => State.SetSafeStateAsync(rfOff, ct);

    static Placeholder Rf(bool on) => Placeholder.Choice("rf", on ? 1 : 0, "off|on");
}
