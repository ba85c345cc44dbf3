using Bench.Core;
using Bench.Drivers;
using Bench.Procedures;
using Bench.Reports;
using Bench.Simulation;

var simulator = new SimulatedRack(new() { Seed = 1 });
var services = new RackServices(simulator.Clock, (resource, _) => simulator.Open(resource.Device));
await using var rack = await Rack.ConnectAsync(RackSettings.Simulated, services, CancellationToken.None);

var (settings, started) = (new MethodSettings(), DateTimeOffset.Now);
var plan = new Plan("Past the guard", [new Job("walk-out", Signal.Default)], Device: "Tuner A");
var results = await new Runner(rack, settings, new WalkOut()).RunAsync(plan);

foreach (var row in results.Rows)
{
    var end = row.Status == PointStatus.Ok ? $"{row.EndTotalDb:0.00} +/- {row.EndU95Db:0.00} dB" : $"{row.Status}";
    Console.WriteLine($"{row.DelayUs,2} us: {end}");
}

File.WriteAllText("report.html", HtmlReport.Render(plan, settings, rack, started, results));

// Moves a -10 dB echo out past the guard interval, until the receiver gives up.
sealed class WalkOut : Procedure
{
    public override string Name => "walk-out";

    public override async Task RunAsync(Station station, CancellationToken ct)
    {
        for (var delayUs = 3; delayUs <= 60; delayUs += 3)
        {
            var echo = new Echo(new Delay(delayUs), new Db(-10));
            if (await station.FindAttenuationAsync(EchoProfile.Of(echo), ct) is not { Status: PointStatus.Ok })
            {
                break;
            }
        }
    }
}
