using static System.FormattableString;

namespace Bench.Streams;

/// <summary>Adds echoes to the software modulator's samples. Each is made exactly as asked, and the direct path never moves.</summary>
sealed class SoftwareEchoSimulator(InstrumentId id, InstrumentSettings settings, RackServices services, Transmitter transmitter)
    : Driver(id, settings, services), IEchoSimulator
{
    public EchoRange Range { get; } = new(1000, new(-80), new(0.01));

    public HeldLevel? Holds => HeldLevel.Direct;

    /// <summary>ΣP of the strongest echoes that were checked or set. A run checks its whole plan before it starts.</summary>
    public double MostEchoPower { get; private set; }

    public override Task IdentifyAsync(CancellationToken ct)
    {
        Info = Info with { Identity = "Bench's software echoes" };
        return Task.CompletedTask;
    }

    public void Check(EchoProfile echoes)
    {
        if (echoes.Echoes.Count > Range.MostEchoes)
        {
            throw Fault(null, Invariant($"the echo simulator makes at most {Range.MostEchoes} echoes"), "Leave out the weakest echoes.");
        }

        if (echoes.Echoes.Any(echo => Math.Abs(echo.Delay.Microseconds) > SoftwareSignal.LongestDelay.Microseconds))
        {
            throw Fault(null, $"the longest possible delay is {SoftwareSignal.LongestDelay}", "Check the delay's unit: us, ns or ms.");
        }

        MostEchoPower = Math.Max(MostEchoPower, echoes.TotalPower);
    }

    public async Task<EchoProfile> ApplyAsync(EchoProfile echoes, CancellationToken ct)
    {
        Check(echoes);
        transmitter.State = transmitter.State with { Echoes = echoes };
        await transmitter.SettleAsync(ct);
        return echoes;
    }
}
