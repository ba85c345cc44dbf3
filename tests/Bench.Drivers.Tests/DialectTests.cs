using System.Globalization;
using static Bench.Drivers.Tests.TestSetup;

namespace Bench.Drivers.Tests;

/// <summary>Instruments that do not quite follow SCPI: each just works, or the error names the setting that corrects it.</summary>
public class DialectTests
{
    static readonly RackSettings Usual = RackSettings.Simulated;
    static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    static readonly string[] Instruments = ["generator", "attenuator", "meter", "receiver"];

    [Theory]
    [InlineData("ignores after semicolon", "\"Compound\": false")]
    [InlineData("rejects compounds", "\"Compound\": false")]
    [InlineData("a line each", "\"Compound\": false")]
    [InlineData("says ok", "\"Done\": \"^OK$\"")]
    [InlineData("says 1", "\"Done\": \"^1$\"")]
    [InlineData("resets on two messages", "\"Gap\": \"50ms\"")]
    [InlineData("needs a gap", "\"Gap\": \"50ms\"")]
    [InlineData("no error queue", "\"Errors\": \"\"")]
    [InlineData("complains of the error query", "\"Errors\": \"\"")]
    [InlineData("no *WAI", "\"Compound\": false")]
    [InlineData("always says ok", null)]
    [InlineData("ends with nul", null)]
    public async Task A_whole_rack_with_one_quirk_gives_the_true_end(string quirk, string? line)
    {
        var setup = RackWith(quirk);

        AssertTrueEnd(await setup.EndAsync(Usual));

        Assert.True(setup.Simulator.IsSafe);
        Assert.Equal(line is null ? 0 : 4, setup.Notices.Count(notice => notice.Text.Contains(line ?? "", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("ignores after semicolon", false)]
    [InlineData("says ok", false)]
    [InlineData("needs a gap", false)]
    [InlineData("no error queue", false)]
    [InlineData("needs cr", true)]
    [InlineData("no terminator", true)]
    public async Task The_line_that_a_check_finds_leaves_nothing_more_to_find(string quirk, bool isNeeded)
    {
        var setup = RackWith(quirk, "attenuator");
        List<DialectFinding> found = [];
        await using (await Rack.ConnectAsync(Usual, setup.Services with { ReportDialect = (_, finding) => found.Add(finding) }, Ct))
        {
            Assert.Equal(isNeeded, Assert.Single(found).IsNeeded);
        }

        var corrected = RackWith(quirk, "attenuator");
        var attenuator = Binder.FromJson<InstrumentSettings>(
            $$"""{ "Driver": "rs-rsc", "Resource": "SIM::attenuator", {{found[0].Line}} }""", "test");
        AssertTrueEnd(await corrected.EndAsync(Usual with { NoiseAttenuator = attenuator }));
        Assert.Empty(corrected.Notices);
    }

    [Theory]
    [InlineData("needs cr", "Terminator")]
    [InlineData("no terminator", "ReplySilence")]
    public async Task A_run_names_the_setting_that_it_cannot_find_out(string quirk, string key) => Assert.Contains(
        key, (await Assert.ThrowsAsync<InstrumentException>(() => RackWith(quirk).ConnectAsync())).Remedy, StringComparison.Ordinal);

    [Theory]
    [InlineData("0 No Error")]
    [InlineData("+0: no errors")]
    [InlineData("0;No error")]
    [InlineData("E00 ALL WELL")]
    public async Task Any_form_of_no_error_is_understood_and_an_error_still_shows(string allClear)
    {
        var setup = Rewriting("attenuator", (query, reply) => query == "SYST:ERR?" && reply[0] == '0' ? allClear : reply);
        var wrong = Usual.NoiseAttenuator with { Commands = new() { Setup = ["NO:SUCH"] } };

        AssertTrueEnd(await setup.EndAsync(Usual));
        var error = await Assert.ThrowsAsync<InstrumentException>(() => setup.ConnectAsync(Usual with { NoiseAttenuator = wrong }));
        Assert.StartsWith("the instrument reports -113", error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ATT1:ATT ")]
    [InlineData(":ATTENUATOR1:ATTENUATION ")]
    public async Task A_read_back_may_start_with_its_header(string header) =>
        AssertTrueEnd(await Rewriting("attenuator", (query, reply) => query == "ATT1:ATT?" ? header + reply : reply).EndAsync(Usual));

    [Theory]
    [InlineData("negative", "Replies:Get", """{ "Replies": { "Get": "-?(.+)" } }""")]
    [InlineData("tenths", "Scale to 0.1", """{ "Scale": 0.1 }""")]
    [InlineData("comma", "DecimalComma", """{ "DecimalComma": true }""")]
    public async Task A_read_back_in_another_form_is_refused_until_the_setting_is_given(string form, string key, string keys)
    {
        TestSetup Rack() => Rewriting("attenuator", (query, reply) => query != "ATT1:ATT?" ? reply : form switch
        {
            "negative" => $"-{reply}",
            "tenths" => Numbers.Format(10 * double.Parse(reply, CultureInfo.InvariantCulture), "0"),
            _ => Numbers.Format(double.Parse(reply, CultureInfo.InvariantCulture), "0.00").Replace('.', ','),
        });

        var error = await Assert.ThrowsAsync<InstrumentException>(() => Rack().ConnectAsync());

        Assert.Contains($"Rack:NoiseAttenuator:{key}", error.Remedy, StringComparison.Ordinal);
        var corrected = Binder.Bind(JsonText.Parse(keys, "test"), Usual.NoiseAttenuator);
        AssertTrueEnd(await Rack().EndAsync(Usual with { NoiseAttenuator = corrected }));
    }

    [Fact]
    public async Task A_slow_preset_is_sent_once_and_a_slower_one_names_its_timeout()
    {
        var setup = RackWith("slow preset", "generator");
        await using (await setup.ConnectAsync())
        {
            Assert.Single(setup.Sent, "SYST:PRES");
        }

        var hurried = Usual with { Modulator = Usual.Modulator with { SetupTimeout = 11 * Second } };
        var error = await Assert.ThrowsAsync<InstrumentException>(() => setup.ConnectAsync(hurried));
        Assert.Contains("SetupTimeout", error.Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_gate_ends_by_the_clock_when_each_answer_takes_a_second(bool averages)
    {
        var setup = RackWith("slow", "receiver");
        await using var rack = await setup.OnAirAsync(averages ? Averaging(3 * Second) : Usual);
        await rack.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);
        await rack.Receiver.MeasureAsync(3 * Second, afterChange: true, Ct);
        var start = setup.Now;

        var sample = await rack.Receiver.MeasureAsync(3 * Second, afterChange: false, Ct);

        Assert.InRange((setup.Now - start).TotalSeconds, 3, 4.5);
        Assert.Equal(2e-4, sample.Ber!.Value, 3e-5);
        Assert.Contains(setup.Wire, step => step is { Resource: "CLOCK", Data: "1000" });
    }

    [Fact]
    public async Task A_ber_out_of_range_is_a_bound()
    {
        var setup = RewritingBer(ber => ber < 1e-8 ? "<1.0E-08" : ber > 1e-2 ? ">1.0E-02" : Numbers.Format(ber, "0.00E+00"));

        AssertTrueEnd(await setup.EndAsync(Averaging(Second)));
    }

    [Theory]
    [InlineData("Scale", "1e-9")]
    [InlineData("DecimalComma", "true")]
    public async Task A_ber_in_another_form_is_refused_until_the_setting_is_given(string key, string value)
    {
        string Write(double ber) => key == "Scale" ? Numbers.Format(ber * 1e9, "0") : Numbers.Format(ber, "0.00E+00").Replace('.', ',');
        var rack = Averaging(Second);
        await using var connected = await RewritingBer(Write).OnAirAsync(rack);
        await connected.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);

        var error = await Assert.ThrowsAsync<InstrumentException>(() => connected.Receiver.MeasureAsync(Second, afterChange: true, Ct));

        Assert.Contains($"Rack:Receiver:{key}", error.Remedy, StringComparison.Ordinal);
        var corrected = Binder.Bind(JsonText.Parse($$"""{ "{{key}}": {{value}} }""", "test"), rack.Receiver);
        AssertTrueEnd(await RewritingBer(Write).EndAsync(rack with { Receiver = corrected }));
    }

    [Theory]
    [InlineData(4095)]
    [InlineData(65_535)]
    public async Task A_counter_that_fills_up_is_restarted_or_named(long top)
    {
        TestSetup Filling() => Rewriting("receiver", (query, reply) => query == "BER:COUN?" && reply.Split(',') is [var errors, var bits]
            ? $"{Numbers.Format(Math.Min(top, long.Parse(errors, CultureInfo.InvariantCulture)))},{bits}"
            : reply);
        await using var restarted = await Filling().OnAirAsync();
        await using var stopped = await Filling().OnAirAsync(
            Usual with { Receiver = Usual.Receiver with { Commands = Usual.Receiver.Commands with { Restart = "" } } });
        await restarted.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);
        await stopped.NoiseAttenuator.SetAsync(Attenuation.FromDecibels(31), Ct);

        var sample = await restarted.Receiver.MeasureAsync(20 * Second, afterChange: true, Ct);
        var error = await Assert.ThrowsAsync<InstrumentException>(() => stopped.Receiver.MeasureAsync(20 * Second, afterChange: true, Ct));

        Assert.Equal(2e-4, sample.Ber!.Value, 1e-5);
        Assert.StartsWith("the counter of errors is full", error.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Counts_that_stick_with_lock_shown_are_freed_by_tuning_or_named(bool tuningHelps)
    {
        TestSetup setup = null!;
        bool IsStuck() => !tuningHelps || setup.Sent.Count(message => message == "FREQ 666000000") < 2;
        setup = Rewriting("receiver", (query, reply) => query == "BER:COUN?" && IsStuck() ? "500,1000000" : reply);
        await using var rack = await setup.OnAirAsync();

        var error = await Record.ExceptionAsync(async () => Assert.Equal(0, (await rack.Receiver.MeasureAsync(Second, true, Ct)).Ber));

        Assert.Equal(
            tuningHelps ? null : "the receiver shows lock, but its counts stay at '500,1000000'", (error as BenchException)?.Cause);
        Assert.Equal(tuningHelps, error is null);
        Assert.InRange(setup.Now.TotalSeconds, 0, 20);
    }

    static RackSettings Averaging(TimeSpan window) => Usual with
    {
        Receiver = Usual.Receiver with { Commands = new() { Tune = "FREQ {hz}", Lock = "SYNC?", Ber = "BER?" }, AveragingTime = window },
    };

    static TestSetup RackWith(string quirk, string? only = null)
    {
        var setup = new TestSetup();
        foreach (var name in Instruments.Where(name => name == (only ?? name)))
        {
            setup.Doubles[$"SIM::{name}"] = new DialectDouble(setup, name, quirk);
        }

        return setup;
    }

    static TestSetup RewritingBer(Func<double, string> write) =>
        Rewriting("receiver", (query, reply) => query == "BER?" ? write(double.Parse(reply, CultureInfo.InvariantCulture)) : reply);

    static TestSetup Rewriting(string name, Func<string, string, string> rewrite)
    {
        var setup = new TestSetup();
        setup.Doubles[$"SIM::{name}"] = new DialectDouble(setup, name, "none") { Rewrite = rewrite };
        return setup;
    }
}
