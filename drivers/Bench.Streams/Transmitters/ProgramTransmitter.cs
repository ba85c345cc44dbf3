namespace Bench.Streams;

/// <summary>Writes the signal to the standard input of the receiver's program, as fast as that reads it.</summary>
sealed class ProgramTransmitter(ProgramFeed program, Converter converter, SampleClock clock, ulong seed) : Transmitter(seed)
{
    readonly byte[] block = new byte[SoftwareSignal.BlockSamples * converter.BytesPerSample];

    // What whole blocks have sent beyond what was asked for, so that many short waits add up to their sum.
    TimeSpan surplus;

    public override Converter Converter => converter;

    public override bool IsPaced => true;

    public override string Identify() => $"Bench's software modulator, {converter.Format.Keyword()} samples to the receiver's program";

    public override async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        await base.ConfigureAsync(signal, ct);
        await program.StartAsync(signal, ct);
        clock.Send = TransmitAsync;
    }

    public override async Task TransmitAsync(TimeSpan time, CancellationToken ct)
    {
        var signal = Signal!;
        var blockTime = TimeSpan.FromSeconds(SoftwareSignal.BlockSamples / signal.Mode.SampleRateHz);
        var left = time - surplus;
        surplus = TimeSpan.Zero;
        for (; left > TimeSpan.Zero; left -= blockTime)
        {
            ct.ThrowIfCancellationRequested();
            signal.Render(converter, block);
            clock.Advance(blockTime);
            await program.WriteAsync(block, ct);
        }

        surplus = -left;
    }

    public override void ThrowIfFailed() => program.ThrowIfFailed();

    public override ValueTask DisposeAsync()
    {
        clock.Send = null;
        return base.DisposeAsync();
    }
}
