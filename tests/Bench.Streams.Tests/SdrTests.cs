using static Bench.Streams.Tests.Racks;

namespace Bench.Streams.Tests;

public sealed class SdrTests : IDisposable
{
    readonly string log = Path.GetTempFileName();
    readonly List<string> notices = [];

    string[] Calls => File.ReadAllLines(log);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_gain_is_set_before_it_sends_and_making_safe_or_closing_stops_it(bool makesSafe)
    {
        await using (var rack = await ConnectAsync(""))
        {
            await rack.SwitchOnAsync();
            if (makesSafe)
            {
                Assert.Empty(await rack.MakeSafeAsync());
                Assert.Equal("deactivate", Calls[^1]);
            }
        }

        Assert.Equal(["bandwidth 10000000", "gain -5", "activate", "deactivate", "unmake"], Calls);
        Assert.DoesNotContain(notices, text => text.Contains("underflow", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_failed_write_stops_it_and_is_reported()
    {
        await using var rack = await ConnectAsync(",fail=100000");

        var error = await Assert.ThrowsAsync<InstrumentException>(async () =>
        {
            await rack.SwitchOnAsync();
            await rack.LockBecomesAsync(true, seconds: 20);
        });
        await rack.MakeSafeAsync();

        Assert.Contains("the cable is out", error.Cause, StringComparison.Ordinal);
        Assert.Equal("deactivate", Calls[^1]);
    }

    [Fact]
    public async Task The_level_sets_the_gain_and_none_above_the_cap_is_sent()
    {
        await using var rack = await ConnectAsync("", sdr => sdr with { ZeroGainDbm = -50, MaxGainDb = 12 });
        await rack.SwitchOnAsync();
        await rack.Modulator.SetLevelAsync(Signal.Default with { Level = new(-46) }, Stop);

        await Assert.ThrowsAsync<InputException>(() => rack.Modulator.SetLevelAsync(Signal.Default with { Level = new(-37) }, Stop));
        await Assert.ThrowsAsync<InputException>(() => ConnectAsync("", sdr => sdr with { GainDb = 21 }));
        Assert.True(rack.Modulator.CanChangeLevel);
        Assert.Equal(["gain 10", "gain 4"], Calls.Where(call => call.StartsWith("gain", StringComparison.Ordinal)));
        Assert.DoesNotContain("deactivate", Calls);
    }

    [Fact]
    public async Task A_device_that_cannot_report_an_underflow_is_warned_of()
    {
        await using var rack = await ConnectAsync(",status=none");
        await rack.Modulator.ConfigureAsync(Signal.Default, Stop);

        Assert.Contains("cannot report an underflow", Assert.Single(notices), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_device_without_the_sample_rate_never_sends()
    {
        await using var rack = await ConnectAsync(",rate=10000000");

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.SwitchOnAsync());

        Assert.Contains("set 10000000 samples a second instead of 9142857", error.Cause, StringComparison.Ordinal);
        Assert.DoesNotContain("activate", Calls);
    }

    [Fact]
    public async Task For_a_receiver_that_gives_a_ber_an_underflow_is_a_disturbance()
    {
        await StreamTools.RequireSoapyDoubleAsync();
        var settings = Software with { Resource = "SOAPY::driver=double,underflow=50000" };
        await using var sdr = new SdrTransmitter(new(Role.Modulator, "software", settings.Resource), settings, notices.Add, 1);
        await sdr.ConfigureAsync(Signal.Default, Stop);
        sdr.SetOutput(true);
        while (sdr.Signal!.Tracker.Sent < 300)
        {
            await sdr.TransmitAsync(TimeSpan.FromMilliseconds(5), Stop);
        }

        await sdr.StopAsync(Stop);
        Assert.InRange(sdr.Disturbances, 2, int.MaxValue);
    }

    public void Dispose() => File.Delete(log);

    async Task<IRack> ConnectAsync(string arguments, Func<InstrumentSettings, InstrumentSettings>? change = null)
    {
        await StreamTools.RequireSoapyDoubleAsync();
        var sdr = Software with { Resource = $"SOAPY::driver=double,log={log}{arguments}" };
        return await Racks.ConnectAsync(With(Program("cat"), change?.Invoke(sdr) ?? sdr), notices);
    }
}
