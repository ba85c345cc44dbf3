using System.Globalization;
using System.Text.RegularExpressions;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>A meter's driver gives one signed reading, whatever its form, and a run makes the right C/N_REF of those.</summary>
public class MeterTests
{
    static readonly InstrumentSettings FreeRunning = new()
    {
        Driver = "scpi-power-meter",
        Resource = "SIM::meter",
        Commands = new() { Setup = ["INIT:CONT ON"], Read = "FETC?" },
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_negative_zero_keeps_its_sign_and_takes_one_measurement(bool isEpm)
    {
        var setup = new TestSetup(new() { MeterZeroPw = -100, MeterFloorDbm = -150 });
        var settings = isEpm ? setup.Add("keysight-epm", new EpmDouble(setup)) : RackSettings.Simulated.PowerMeter;
        await using var rack = await setup.ConnectAsync(RackSettings.Simulated with { PowerMeter = settings });
        await rack.PowerMeter!.ConfigureAsync(Signal.Default, Ct);

        Assert.Equal(-1e-10, await rack.PowerMeter.ReadWattsAsync(Ct), 1e-12);
        Assert.Single(setup.Sent, "INIT:IMM");
        Assert.Equal(new Dbm(-200), await rack.PowerMeter.ReadAsync(Ct));
    }

    [Theory]
    [InlineData("-40.0", "{}", 1e-7)]
    [InlineData("-4.0E+01,0,0.0", "{}", 1e-7)]
    [InlineData("-55 pW", "{}", -5.5e-11)]
    [InlineData("<-70 dBm", "{}", 0)]
    [InlineData("-43,0103", """{ "DecimalComma": true }""", 5e-8)]
    [InlineData("-4000", """{ "Scale": 0.01 }""", 1e-7)]
    [InlineData("100", """{ "Scale": 1e-9, "Unit": "watts" }""", 1e-7)]
    [InlineData("1,-40", """{ "Replies": { "Read": ",(.*)" } }""", 1e-7)]
    public async Task A_reading_has_many_forms(string reply, string keys, double watts)
    {
        await using var rack = await AnsweringAsync(keys, reply);

        Assert.Equal(watts, await rack.PowerMeter!.ReadWattsAsync(Ct), 1e-13);
    }

    [Theory]
    [InlineData("-42,8", "{}", "DecimalComma")]
    [InlineData("-42,0", "{}", "DecimalComma")]
    [InlineData("-12.5,-42.8", "{}", "Replies:Read")]
    [InlineData("100", """{ "Unit": "watts" }""", "Scale")]
    [InlineData("9.91E37", "{}", "Unit to watts")]
    [InlineData(">20 dBm", "{}", "Check the sensor")]
    public async Task An_invalid_reading_names_its_remedy(string reply, string keys, string remedy)
    {
        await using var rack = await AnsweringAsync(keys, reply);

        var error = await Assert.ThrowsAsync<InstrumentException>(() => rack.PowerMeter!.ReadWattsAsync(Ct));

        Assert.Contains(remedy, error.Remedy, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_free_running_meters_old_value_is_skipped_unless_it_persists()
    {
        await using var rack = await AnsweringAsync("{}", "-40", "-40", "-50");

        foreach (var dbm in new[] { -40, -50, -50 })
        {
            Assert.Equal(dbm, (await rack.PowerMeter!.ReadAsync(Ct)).Value, 1e-9);
        }
    }

    [Theory]
    [InlineData(false, -40, -100)]
    [InlineData(false, -65, -100)]
    [InlineData(false, -65, 100)]
    [InlineData(true, -40, -100)]
    [InlineData(true, -65, -100)]
    public async Task A_zero_is_taken_off_and_never_sends_the_noise_far_above_the_signal(bool ownNoise, double dbm, double zeroPw)
    {
        var setup = new TestSetup(new() { MeterZeroPw = zeroPw, MeterFloorDbm = -150 });
        var rack = ownNoise ? OwnNoise with { PowerMeter = RackSettings.Simulated.PowerMeter } : RackSettings.Simulated;

        var row = Assert.Single((await setup.RunAsync(rack, new("end", Signal.Default with { Level = new(dbm) }))).Rows);

        AssertTrueEnd(row);
        Assert.Equal(CnRefSource.Meter, row.CnRefSource);
        Assert.Equal(19, row.CnRefDb!.Value, 0.1);

        // The simulated source gives -28 dBm in the channel with no attenuation.
        var least = setup.Sent.SelectMany(message => Regex.Matches(message, ownNoise ? @"NOIS:CN ([-\d.]+)" : @"ATT1:ATT ([\d.]+)"))
            .Min(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        Assert.InRange(ownNoise ? least : dbm - (-28 - least), -3, 3);
    }

    // An NRP-Z11 with four averages scatters by about 260 pW, and the meter sees 2.7 nW of this signal.
    // One reading each of signal and noise would give 1.2 dB at 95 %. Averaging must at least halve that.
    [Fact]
    public async Task A_noisy_sensors_scatter_is_averaged_and_stated()
    {
        var covered = 0;
        for (var seed = 1; seed <= 10; seed++)
        {
            var setup = new TestSetup(new() { Seed = seed, MeterNoisePw = 260 });
            var job = new Job("cn-ref", Signal.Default with { Level = new(-53) });
            var row = Assert.Single((await setup.RunAsync(RackSettings.Simulated, job)).Rows);

            Assert.InRange(row.CnRefU95Db!.Value, 0.03, 0.6);
            covered += Math.Abs(row.CnRefDb!.Value - 19) <= row.CnRefU95Db ? 1 : 0;
        }

        Assert.InRange(covered, 8, 10);
    }

    // The last reply is given for ever.
    static Task<IRack> AnsweringAsync(string keys, params string[] replies)
    {
        var (setup, asked) = (new TestSetup(), 0);
        setup.Doubles["SIM::meter"] = new DialectDouble(setup, "meter", "none")
        {
            Rewrite = (query, reply) => query == "FETC?" ? replies[Math.Min(asked++, replies.Length - 1)] : reply,
        };
        return setup.ConnectAsync(RackSettings.Simulated with { PowerMeter = Binder.Bind(JsonText.Parse(keys, "test"), FreeRunning) });
    }
}
