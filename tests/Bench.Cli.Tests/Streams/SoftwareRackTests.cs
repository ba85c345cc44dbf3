using Bench.Doubles;

namespace Bench.Cli.Tests;

public sealed class SoftwareRackTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_session_from_gnu_radio_resumes_replays_and_exports_and_says_how_its_signal_was_made()
    {
        StreamTools.RequireGnuRadio();
        const string Quick = "--criterion per:1e-1 --search adaptive --uncertainty 0.3 --set Search:Checks=none --set Search:StartDb=19";
        var failed = await bench.RunAsync(
            $"run cn-ref {Quick} --out s --set Rack:Receiver:Timeout=10ms --config", GnuRadioExample.Settings);

        var resumed = await bench.RunAsync("resume s --config", GnuRadioExample.Settings);
        var replayed = await bench.RunAsync("replay s --wire --json");
        var exported = await bench.RunAsync("export s --table readings -o readings.csv");
        var analysed = await bench.RunAsync("analyse readings.csv --json");

        Assert.Contains("has read no samples", failed.Errors, StringComparison.Ordinal);
        Assert.All([resumed, replayed, exported, analysed], outcome => Assert.True(outcome.ExitCode == 0, outcome.Errors));
        Assert.Contains("made in software", resumed.Output, StringComparison.Ordinal);
        Assert.Contains("made in software", File.ReadAllText(bench.PathOf("s/report.html")), StringComparison.Ordinal);
        Assert.False(replayed.Summary.GetProperty("simulated").GetBoolean());
        Assert.True(replayed.Summary.GetProperty("matches").GetBoolean());
        Assert.InRange(replayed.Rows[0].Number("cn_ref_db"), GnuRadioExample.CnRefDb - 0.7, GnuRadioExample.CnRefDb);
        Assert.Equal(replayed.Rows[0].Number("cn_ref_db"), analysed.Rows[0].Number("a0_attenuation_db"), 0.02);
    }

    [Fact]
    public async Task The_simulated_chain_is_checked_by_its_packets()
    {
        var outcome = await bench.RunAsync("check --json --set Simulator:Seed=1 --set Search:Criterion=per");

        var steps = outcome.Json.GetProperty("steps").EnumerateArray().ToList();
        Assert.Equal(0, outcome.ExitCode);
        Assert.DoesNotContain(steps, step => step.Text("fix") is not null);
        Assert.Contains(steps, step => step.Text("name") == "PER rises with noise");
    }

    [Fact]
    public async Task Check_passes_the_example()
    {
        GnuRadioExample.RequireLongRuns();

        var outcome = await bench.RunAsync("check --config", GnuRadioExample.Settings);

        Assert.True(outcome.ExitCode == 0, outcome.Output);
        Assert.Matches(@"ok +C/N at the threshold +about 19\.\d dB", outcome.Output);
        Assert.Matches("ok +An echo makes a difference", outcome.Output);
    }

    [Fact]
    public async Task Only_the_present_settings_start_a_program_and_it_runs_in_their_folder()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The program is a shell script.");
        WriteRack("first", "started");
        WriteRack("second", "started");
        WriteRack("other", "something-else");
        Assert.Equal(3, (await bench.RunAsync("run cn-ref --out s --config first/rack.json")).ExitCode);
        Assert.Equal(["first/started"], TakeMarks());

        await bench.RunAsync("replay s --wire");
        await bench.RunAsync("report s");
        await bench.RunAsync("export s");
        await bench.RunAsync("run end --dry-run --config first/rack.json");
        var withNone = await bench.RunAsync("resume s");
        var withAnother = await bench.RunAsync("resume s --config other/rack.json");
        Assert.Empty(TakeMarks());
        Assert.All([withNone, withAnother], refused => Assert.Equal(2, refused.ExitCode));
        Assert.Contains("present: no program", withNone.Errors, StringComparison.Ordinal);

        await bench.RunAsync("resume s --config second/rack.json");
        Assert.Equal(["second/started"], TakeMarks());

        WriteRack(".", "started", "appsettings.json");
        await bench.RunAsync("resume s");
        Assert.Equal(["started"], TakeMarks());
    }

    [Fact]
    public async Task A_plan_cannot_name_a_program()
    {
        bench.Write("plan.json", """{ "Rack": { "Receiver": { "Command": ["sh"] } }, "steps": [{ "procedure": "cn-ref" }] }""");

        var outcome = await bench.RunAsync("run plan.json --dry-run");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Rack", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--modulator software", "Rack:Receiver:Command")]
    [InlineData("--receiver program", "Rack:Receiver:Command")]
    [InlineData("--modulator software --receiver ts-stream=udp://127.0.0.1:1234", "Rack:Modulator:Resource")]
    public async Task Init_leaves_blank_only_what_the_user_must_know(string options, string blank)
    {
        var init = await bench.RunAsync($"init {options}");
        var check = await bench.RunAsync("check");

        Assert.Equal(blank, Assert.Single(init.Output.Split('\n', StringSplitOptions.TrimEntries), line => line.StartsWith('R')));
        Assert.StartsWith($"error: {blank}: ", check.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Rack:PowerMeter:Driver=manual", "Rack:PowerMeter: The samples go straight to the receiver's program")]
    [InlineData("Rack:Modulator:Driver=manual", "Software echoes need the software modulator")]
    [InlineData("Rack:Modulator:Resource=SOAPY::serial=1", "No SoapySDR driver is named")]
    [InlineData("Rack:Modulator:Resource=hackrf", "'hackrf' is not an output of this modulator")]
    public async Task A_rack_that_cannot_work_is_refused_before_anything_starts(string setting, string message)
    {
        var outcome = await bench.RunAsync($"run end --dry-run --set {setting} --config", GnuRadioExample.Settings);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
    }

    void WriteRack(string folder, string mark, string name = "rack.json")
    {
        Directory.CreateDirectory(bench.PathOf(folder));
        var command = $"[\"sh\", \"-c\", \"echo > {mark}.mark\"]";
        var example = File.ReadAllText(GnuRadioExample.Settings);
        bench.Write(
            $"{folder}/{name}",
            example.Replace("""["python3", "gnuradio_receiver.py", "{mode}"]""", command, StringComparison.Ordinal));
    }

    List<string> TakeMarks()
    {
        List<string> marks = [.. Directory.GetFiles(bench.Folder, "*.mark", SearchOption.AllDirectories)];
        marks.ForEach(File.Delete);
        return marks.ConvertAll(mark => Path.ChangeExtension(Path.GetRelativePath(bench.Folder, mark), null));
    }
}
