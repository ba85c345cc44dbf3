namespace Bench.Dvbt.Tests;

public sealed class LinkTests
{
    static readonly Db NoNoise = new(double.PositiveInfinity);

    static CancellationToken Ct => TestContext.Current.CancellationToken;

    // The figures are from an independent simulation of EN 300 744's annex A, with C measured after the channel.
    [Theory]
    [InlineData("2k-qpsk-1/2-1/32", "none", 3.5, 0.15)]
    [InlineData("8k-16qam-3/4-1/8", "none", 12.6, 0.15)]
    [InlineData("uk", "none", 16.7, 0.15)]
    [InlineData("2k-64qam-7/8-1/32", "none", 20.2, 0.15)]
    [InlineData("uk", "f1", 17.3, 0.3)]
    [InlineData("uk", "p1", 20.4, 0.3)]
    public void The_ideal_receiver_has_the_standards_threshold(string mode, string echoes, double cnDb, double toleranceDb)
    {
        var link = new DvbtLink(DvbtMode.Parse(mode), Signals.Echoes(echoes), ReceiverKind.Ideal);

        AssertThreshold(link, cnDb - link.MeasurePower().Value, toleranceDb);
    }

    // From an independent simulation with the same kind of estimator, with C the direct path's.
    [Theory]
    [InlineData("none", 17.95)]
    [InlineData("13.03us:-12dB", 19.0)]
    [InlineData("table2", 19.4)]
    public void The_pilots_receiver_has_the_threshold_of_an_independent_simulation(string echoes, double cnDb) =>
        AssertThreshold(new(DvbtMode.Uk, Signals.Echoes(echoes)), cnDb, 0.35);

    [Fact]
    public void Every_mode_decodes_without_error_through_an_echo_and_no_noise() => Assert.All(
        DvbtMode.All.Where(mode => mode.Width == ChannelWidth.Width8MHz || mode.Guard == GuardInterval.Guard1of16),
        mode => Assert.All(Enum.GetValues<ReceiverKind>(), receiver =>
            Assert.Equal(0, new DvbtLink(mode, Signals.Echoes("3.3us:-6dB:70deg"), receiver).Decode(NoNoise, 20_001, 1, Ct).Errors)));

    [Theory]
    [InlineData("2k-64qam-2/3-1/32", "40us:-6dB", false)]
    [InlineData("2k-64qam-2/3-1/4", "40us:-6dB", true)]
    [InlineData("2k-64qam-2/3-1/4", "-40us:-6dB", true)]
    [InlineData("8k-64qam-2/3-1/4", "200us:-6dB", true)]
    [InlineData("2k-64qam-2/3-1/4", "5000us:-6dB", false)]
    [InlineData("2k-64qam-2/3-1/4", "-5000us:-30dB", true)]
    public void A_strong_echo_is_harmless_inside_the_guard_and_fatal_outside(string mode, string echo, bool harmless)
    {
        var ber = new DvbtLink(DvbtMode.Parse(mode), Signals.Echoes(echo)).Decode(NoNoise, 200_000, 1, Ct).Ber;

        Assert.InRange(ber, harmless ? 0 : 0.05, harmless ? 0 : 0.55);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(100_003)]
    [InlineData(4_000_001)]
    public void Every_bit_that_is_asked_for_is_compared(long bits)
    {
        var decoded = new DvbtLink(DvbtMode.Uk, EchoProfile.None).Decode(new(-60), bits, 1, Ct);

        Assert.Equal(bits, decoded.Bits);
        Assert.Equal(bits / 2.0, decoded.Errors, 2.5 * Math.Sqrt(bits));
    }

    [Fact]
    public void A_seed_gives_the_same_counts_on_any_number_of_threads()
    {
        long Errors(int threads, ulong seed) =>
            new DvbtLink(DvbtMode.Uk, BuiltInEchoes.Table2) { Threads = threads }.Decode(new(18), 7_000_000, seed, Ct).Errors;

        var alone = Errors(1, 5);

        Assert.InRange(alone, 1000, 1_000_000);
        Assert.All([2, 3, 16], threads => Assert.Equal(alone, Errors(threads, 5)));
        Assert.NotEqual(alone, Errors(1, 6));
    }

    [Fact]
    public void A_symbol_allocates_nothing()
    {
        var (link, pool) = (new DvbtLink(DvbtMode.Uk, BuiltInEchoes.Table2), new BufferPool());
        long Allocated(int symbols)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Burst.CountErrors(link, 0.01, symbols * link.Mode.BitsPerSymbol, 1, pool);
            pool.Rewind();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(250);

        // The smallest object on each of 240 further symbols would come to 5760 bytes.
        Assert.InRange(Allocated(250) - Allocated(10), long.MinValue, 5000);
    }

    [Fact]
    public void A_long_count_can_be_stopped() => Assert.Throws<OperationCanceledException>(
        () => new DvbtLink(DvbtMode.Uk, EchoProfile.None).Decode(new(20), long.MaxValue / 2, 1, new(canceled: true)));

    [Fact]
    public void Arguments_that_would_count_nothing_are_refused()
    {
        var link = new DvbtLink(DvbtMode.Uk, EchoProfile.None);

        Assert.Throws<ArgumentOutOfRangeException>(() => new DvbtLink(DvbtMode.Uk, EchoProfile.None) { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => link.Decode(new(20), long.MaxValue, 1, Ct));
        Assert.Throws<ArgumentOutOfRangeException>(() => link.Decode(new(double.NaN), 1000, 1, Ct));
    }

    static void AssertThreshold(DvbtLink link, double cnDb, double toleranceDb)
    {
        const long Bits = 20_000_000;
        Assert.InRange(link.Decode(new(cnDb - toleranceDb), Bits, 1, Ct).Ber, DvbtMode.ReferenceBer, 1);
        Assert.InRange(link.Decode(new(cnDb + toleranceDb), Bits, 2, Ct).Ber, 0, DvbtMode.ReferenceBer);
    }
}
