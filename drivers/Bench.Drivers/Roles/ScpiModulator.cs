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
        Commands.Need([output], "Output", "rf");
        Commands.Need(Configuration, "Configure", "hz", "khz", "mhz");
        Commands.Need(Configuration, "Configure", "dbm");
        rfOff = Commands.Setting(output, Rf(false)) with { IsWitness = true, IsOutput = true };
        rfOn = Commands.Setting(output, Rf(true)) with { IsWitness = true, IsOutput = true };
    }

    public override string SafeState => "RF is off";

    public override async Task InitialiseAsync(CancellationToken ct)
    {
        await base.InitialiseAsync(ct);
        await Panel.PrepareAsync([rfOff], ct);
        var unset = SignalFields.Example.Where(field => field.Choices is not null && !Configuration.Any(line => line.Uses(field.Name)));
        if (string.Join(", ", unset.Select(field => field.Name)) is { Length: > 0 } names)
        {
            Notify(NoticeKind.Warning, $"no command sets its {names}, so check by hand that the mode is the one recorded");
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
        await Panel.SetAsync([rfOff, .. SettingsFor(signal)], ct);
    }

    public async Task SetLevelAsync(Signal signal, CancellationToken ct)
    {
        Check(signal);
        await Panel.SetAsync([.. SettingsFor(signal), rfOn], ct);
    }

    public async Task SetOutputAsync(bool on, CancellationToken ct) => await Panel.SetAsync([on ? rfOn : rfOff], ct);

    public override Task MakeSafeAsync(CancellationToken ct) => Panel.ForceAsync(rfOff, ct);

    static Field Rf(bool on) => Field.Choice("rf", on ? 1 : 0, "off|on");
}
