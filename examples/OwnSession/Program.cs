using Bench.Core;
using Bench.Lab;
using Bench.Procedures;

var workspace = new Workspace { Procedures = [new LevelSweep()], OnMessage = message => Console.Error.WriteLine(message.Text) };
var settings = workspace.LoadSettings(new() { Values = [new("Simulator:Seed", "1")] });
var plan = new Plan("Level sweep", [new Job("level-sweep", settings.Signal.ToSignal())], Device: "Tuner A");

// Interrupts the run when its third point starts, as Ctrl-C would.
using var stop = new CancellationTokenSource();
void StopAtThirdPoint(RunProgress progress)
{
    if (progress.Observation is SearchStarted { Point: 2 })
    {
        stop.Cancel();
    }
}

var run = await workspace.RunAsync(plan, settings, new() { OnProgress = StopAtThirdPoint }, stop.Token);
Console.WriteLine($"Run: {run.Status}, {run.Session.Results.Rows.Count} points");

var resumed = await workspace.ResumeAsync(run.Folder);
Console.WriteLine($"Resume: {resumed.Status}, {resumed.Session.Results.Rows.Count} points");

var replay = await workspace.ReplayAsync(run.Folder, new() { Wire = true });
Console.WriteLine($"Replay: results match: {replay.ResultsMatch}, wire matches: {replay.WireMatches}");

// Measures the END of one echo at five levels.
sealed class LevelSweep : Procedure
{
    public override string Name => "level-sweep";

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        for (var levelDb = -18; levelDb <= -6; levelDb += 3)
        {
            await station.FindAttenuationAsync(EchoProfile.Of(new Echo(new Delay(5), new Db(levelDb))), ct);
        }
    }
}
