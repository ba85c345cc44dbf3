namespace Bench.Dvbt;

/// <summary>How strong the samples of a file are, relative to a full scale of 1.</summary>
/// <param name="Mean">The mean of I² + Q².</param>
/// <param name="StartUpPeak">The square of the largest I or Q in the start-up symbols.</param>
/// <param name="Peak">The same for the later symbols, if there are any.</param>
internal readonly record struct SampleLevels(Db Mean, Db StartUpPeak, Db? Peak);

/// <summary>A signal from symbol 0 of a super-frame, with every coder and interleaver starting from zeros, as I/Q samples.</summary>
/// <param name="Mode">The DVB-T mode.</param>
/// <param name="Echoes">The echoes to add.</param>
/// <param name="Cn">The direct path's C/N, or null for no noise.</param>
/// <param name="NoiseSeed">Chooses the noise.</param>
internal sealed record Cf32Signal(DvbtMode Mode, EchoProfile Echoes, Db? Cn, ulong NoiseSeed)
{
    public const int BytesPerSample = 2 * sizeof(float);

    /// <summary>The symbols that contain the interleaver's zeros, or their echoes. Their carriers add up to very high peaks.</summary>
    public int StartUpSymbols { get; } = (int)Math.Ceiling(
        ((OuterInterleaver.Branches - 1.0) * 8 * ReedSolomon.CodedBytes / Mode.BitsPerSymbol)
        + (Echoes.Echoes.Select(echo => Mode.SamplesIn(echo.Delay)).Append(0).Max() / Mode.SymbolSamples));

    /// <summary>The symbols, in whole super-frames, that carry so many packets to the far side of the outer interleaver.</summary>
    public long SymbolsFor(long packets)
    {
        var perSuperFrame = Mode.BitsPerSymbol * ModeSizes.SymbolsPerSuperFrame / (8 * ReedSolomon.CodedBytes);
        return (packets + OuterInterleaver.Branches - 1 + perSuperFrame - 1) / perSuperFrame * ModeSizes.SymbolsPerSuperFrame;
    }

    /// <summary>The packets that so many symbols carry whole.</summary>
    public long PacketsIn(long symbols) =>
        Math.Max(0, (symbols * Mode.BitsPerSymbol / (8 * ReedSolomon.CodedBytes)) - (OuterInterleaver.Branches - 1));

    /// <summary>Writes each sample as two 32-bit floats, I and then Q.</summary>
    public SampleLevels Write(IPacketSource packets, long symbols, Stream output, CancellationToken ct)
    {
        var pool = new BufferPool();
        var channel = EchoChannel.After(new Modulator(Mode, new OuterCoder(packets).Read, pool), new(Mode, Echoes), pool);
        var noise = GaussianNoise.RelativeToSignal(Mode, (-Cn)?.ToRatio() ?? 0, NoiseSeed);
        var samples = pool.TakeComplex(Mode.SymbolSamples).Span;
        var pairs = pool.Take<float>(2 * Mode.SymbolSamples).Span;
        var (energy, startUpPeak, peak) = (0.0, 0f, 0f);
        for (long symbol = 0; symbol < symbols; symbol++)
        {
            ct.ThrowIfCancellationRequested();
            channel.Read(samples);
            noise.AddTo(samples);
            var (symbolEnergy, symbolPeak) = Interleave(samples, pairs.AsVectors());
            energy += symbolEnergy;
            if (symbol < StartUpSymbols)
            {
                startUpPeak = Math.Max(startUpPeak, symbolPeak);
            }
            else
            {
                peak = Math.Max(peak, symbolPeak);
            }

            output.Write(MemoryMarshal.AsBytes(pairs));
        }

        return new(Db.FromRatio(energy / symbols / Mode.SymbolSamples), Db.FromRatio(startUpPeak), peak > 0 ? Db.FromRatio(peak) : null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static (float Energy, float Peak) Interleave(ComplexSpan samples, Span<Vector256<float>> pairs)
    {
        Vector256<float> energy = default, peaks = default;
        for (var i = 0; i < samples.Vectors; i++)
        {
            var (re, im) = samples.Load(i);
            (pairs[2 * i], pairs[(2 * i) + 1]) = SamplePairs.Zip(re, im);
            energy += (re * re) + (im * im);
            peaks = Vector256.MaxNative(peaks, Vector256.MaxNative(re * re, im * im));
        }

        var peak = 0f;
        for (var lane = 0; lane < Simd.Floats; lane++)
        {
            peak = Math.Max(peak, peaks[lane]);
        }

        return (Vector256.Sum(energy), peak);
    }
}
