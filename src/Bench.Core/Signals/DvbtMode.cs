using static System.FormattableString;

namespace Bench.Core;

/// <summary>A non-hierarchical DVB-T mode (ETSI EN 300 744).</summary>
/// <param name="Fft">2K or 8K.</param>
/// <param name="Constellation">The modulation of the data cells.</param>
/// <param name="CodeRate">The rate of the inner code.</param>
/// <param name="Guard">The guard interval.</param>
/// <param name="Width">The width of the channel.</param>
public sealed record DvbtMode(
    FftSize Fft, Constellation Constellation, CodeRate CodeRate, GuardInterval Guard, ChannelWidth Width = ChannelWidth.Width8MHz)
{
    /// <summary>The threshold of reception: the BER after the Viterbi decoder and before Reed-Solomon.</summary>
    public const double ReferenceBer = 2e-4;

    const double UkCnRefDb = 19;

    // Annex A's C/N for the reference BER in Gaussian noise, as in the editions from V1.6.1: a row for each constellation.
    static readonly double[][] GaussianCnDb = [[3.5, 5.3, 6.3, 7.3, 7.9], [9.3, 11.4, 12.6, 13.8, 14.4], [13.8, 16.7, 18.2, 19.4, 20.2]];

    /// <summary>The article's mode: 2K, 64-QAM, rate 2/3, guard 1/32, 8 MHz.</summary>
    public static DvbtMode Uk { get; } = new(FftSize.Fft2K, Constellation.Qam64, CodeRate.Rate2of3, GuardInterval.Guard1of32);

    /// <summary>All 360 modes.</summary>
    public static IEnumerable<DvbtMode> All =>
        from width in Enum.GetValues<ChannelWidth>().Reverse()
        from fft in Enum.GetValues<FftSize>()
        from constellation in Enum.GetValues<Constellation>()
        from rate in Enum.GetValues<CodeRate>()
        from guard in Enum.GetValues<GuardInterval>()
        select new DvbtMode(fft, constellation, rate, guard, width);

    /// <summary>The number of carriers, pilots included.</summary>
    public int Carriers => Fft == FftSize.Fft2K ? 1705 : 6817;

    /// <summary>The number of data cells in a symbol.</summary>
    public int DataCells => Fft == FftSize.Fft2K ? 1512 : 6048;

    /// <summary>The elementary sample rate in Hz.</summary>
    public double SampleRateHz => (int)Width * 8e6 / 7;

    /// <summary>Tu, the symbol without its guard interval.</summary>
    public Delay UsefulTime => new((int)Fft * 7.0 / (8 * (int)Width));

    /// <summary>The length of the guard interval.</summary>
    public Delay GuardTime => new(UsefulTime.Microseconds / (int)Guard);

    /// <summary>The distance in Hz from the first carrier to the last.</summary>
    public double OccupiedBandwidthHz => (Carriers - 1) / UsefulTime.Seconds;

    /// <summary>The bits a second that leave the Viterbi decoder, and among which errors are counted.</summary>
    public double ViterbiBitRate =>
        DataCells * (int)Constellation * (int)CodeRate / ((int)CodeRate + 1.0) / (UsefulTime.Seconds + GuardTime.Seconds);

    /// <summary>The standard's C/N for an ideal receiver in Gaussian noise.</summary>
    public Db GaussianCn => new(GaussianCnDb[((int)Constellation / 2) - 1][Array.IndexOf(Enum.GetValues<CodeRate>(), CodeRate)]);

    /// <summary>C/N_REF where none is measured or given: the standard's figure, plus the margin that makes the UK mode 19 dB.</summary>
    public Db DefaultCnRef => new(Math.Round(GaussianCn.Value + UkCnRefDb - Uk.GaussianCn.Value, 1));

    static Dictionary<string, DvbtMode> ByName => field ??= All.ToDictionary(mode => mode.ToString());

    /// <summary>Reads <c>uk</c>, or a name such as <c>8k-16qam-3/4-1/8</c> with an optional <c>-7mhz</c>.</summary>
    /// <exception cref="InputException">The text names no mode.</exception>
    public static DvbtMode Parse(string text)
    {
        var name = text.Trim().ToLowerInvariant();
        name = name.EndsWith("-8mhz", StringComparison.Ordinal) ? name[..^"-8mhz".Length] : name;
        if (name == "uk")
        {
            return Uk;
        }

        return ByName.GetValueOrDefault(name) ?? throw new InputException($"'{text}' is not a DVB-T mode.", ModeAdvice.For(name));
    }

    /// <summary>The name that <see cref="Parse"/> reads.</summary>
    public override string ToString()
    {
        var constellation = Constellation == Constellation.Qpsk ? "qpsk" : Invariant($"{1 << (int)Constellation}qam");
        var width = Width == ChannelWidth.Width8MHz ? "" : Invariant($"-{(int)Width}mhz");
        return Invariant($"{(int)Fft / 1024}k-{constellation}-{(int)CodeRate}/{(int)CodeRate + 1}-1/{(int)Guard}{width}");
    }
}
