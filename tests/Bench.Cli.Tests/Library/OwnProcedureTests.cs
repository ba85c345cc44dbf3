using Bench.Procedures;

namespace Bench.Cli.Tests;

/// <summary>A lab's own procedure, run through the library's public types, and its session in the command line.</summary>
public sealed class OwnProcedureTests : IDisposable
{
    static readonly Plan Sweep = new("sweep", [new("sweep", Signal.Default)]);

    readonly Workbench bench = new();

    static CancellationToken Ct => TestContext.Current.CancellationToken;

    Workspace Workspace => bench.Workspace with { Procedures = [new ThreeLevels("sweep")] };

    BenchSettings Settings => Workspace.LoadSettings(new() { Values = [new("Simulator:Seed", "1")] });

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task An_interrupted_session_keeps_its_points_and_is_resumed_and_replayed()
    {
        var stopped = await RunToSecondPointAsync();
        List<RunProgress> progress = [];
        var resumed = await Workspace.ResumeAsync("s", new() { OnProgress = progress.Add }, Ct);
        var replay = await Workspace.ReplayAsync("s", new() { Wire = true }, Ct);

        Assert.Equal((RunStatus.Interrupted, SessionState.Interrupted), (stopped.Status, stopped.Session.State));
        Assert.Single(stopped.Session.Results.Rows);
        Assert.Equal(RunStatus.Done, resumed.Status);
        Assert.Equal([-15, -12, -9], resumed.Session.Results.Rows.Select(row => row.EchoLevelDb));
        Assert.Equal([1, 2], progress.Select(step => step.Search?.Point).OfType<int>().Distinct());
        Assert.Equal((RunStatus.Done, true, true), (replay.Status, replay.ResultsMatch, replay.WireMatches));
        Assert.Contains("sweep", await File.ReadAllTextAsync(bench.PathOf("s/report.html"), Ct), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("replay s", 0)]
    [InlineData("export s", 0)]
    [InlineData("report s", 0)]
    [InlineData("resume s", 2)]
    [InlineData("replay s --wire", 2)]
    public async Task The_command_line_reads_the_session_but_does_not_run_a_procedure_that_it_lacks(string command, int exitCode)
    {
        await RunToSecondPointAsync();
        var journal = await File.ReadAllBytesAsync(bench.PathOf("s/session.jsonl"), Ct);

        var outcome = await bench.RunAsync(command);

        Assert.Equal((exitCode, exitCode != 0), (outcome.ExitCode, outcome.Errors.Contains("which this program does not have")));
        Assert.Equal(journal, await File.ReadAllBytesAsync(bench.PathOf("s/session.jsonl"), Ct));
    }

    [Fact]
    public async Task A_plan_file_can_name_it_beside_a_built_in_procedure()
    {
        bench.Write("plan.json", """{ "steps": [{ "procedure": "cn-ref" }, { "procedure": "sweep" }] }""");

        var plan = await Workspace.LoadPlanAsync(new("plan.json"), Settings);
        var run = await Workspace.RunAsync(plan, Settings, ct: Ct);

        Assert.Equal(["cn-ref", "sweep", "sweep", "sweep"], run.Session.Results.Rows.Select(row => row.Procedure));
    }

    [Fact]
    public async Task An_exception_in_it_leaves_a_session_that_can_be_resumed()
    {
        var faulty = Workspace with { Procedures = [new ThreeLevels("sweep", throwAtDb: -9)] };

        await Assert.ThrowsAsync<InvalidOperationException>(() => faulty.RunAsync(Sweep, Settings, new() { Folder = "s" }, Ct));
        var resumed = await Workspace.ResumeAsync("s", ct: Ct);

        Assert.Equal((RunStatus.Done, 3), (resumed.Status, resumed.Session.Results.Rows.Count));
    }

    [Fact]
    public async Task What_could_not_be_resumed_or_opened_is_refused_before_a_folder_is_made()
    {
        var shadowing = Workspace with { Procedures = [new ThreeLevels("sweep"), new ThreeLevels("END")] };
        var outOfRange = Settings with { Safety = new() { MaxLevelDbm = 100 } };

        var sameName = await Assert.ThrowsAsync<InputException>(() => shadowing.RunAsync(Sweep, Settings, ct: Ct));
        var unknown = await Assert.ThrowsAsync<InputException>(() => bench.Workspace.RunAsync(Sweep, Settings, ct: Ct));
        var badSetting = await Assert.ThrowsAsync<InputException>(() => Workspace.RunAsync(Sweep, outOfRange, ct: Ct));

        Assert.Contains("Two procedures have the name 'END'", sameName.Cause, StringComparison.Ordinal);
        Assert.Contains("no procedure 'sweep'", unknown.Cause, StringComparison.Ordinal);
        Assert.Contains("MaxLevelDbm", badSetting.Cause, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(bench.Folder));
    }

    async Task<RunOutcome> RunToSecondPointAsync()
    {
        using var stop = new CancellationTokenSource();
        return await Workspace.RunAsync(Sweep, Settings, new() { Folder = "s", OnProgress = StopAtSecondPoint }, stop.Token);

        void StopAtSecondPoint(RunProgress progress)
        {
            if (progress.Observation is SearchStarted { Point: 1 })
            {
                stop.Cancel();
            }
        }
    }

    sealed class ThreeLevels(string name, int? throwAtDb = null) : Procedure
    {
        public override string Name => name;

        public override async Task RunAsync(Station station, CancellationToken ct)
        {
            for (var levelDb = -15; levelDb <= -9; levelDb += 3)
            {
                if (levelDb == throwAtDb)
                {
                    throw new InvalidOperationException();
                }

                await station.FindAttenuationAsync(EchoProfile.Of(new Echo(new Delay(5), new Db(levelDb))), ct);
            }
        }
    }
}
