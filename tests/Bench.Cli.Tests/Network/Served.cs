using System.Text.Json;

namespace Bench.Cli.Tests;

/// <summary><c>bench sim serve</c>, running in memory on free ports.</summary>
internal sealed class Served : IAsyncDisposable
{
    public const string Config = "served.json";

    readonly CancellationTokenSource stop = new();
    readonly Workbench bench;
    readonly Task<Outcome> serving;

    Served(Workbench bench, string options) =>
        (this.bench, serving) = (bench, bench.RunUntilAsync($"sim serve --port 0 --write-config {Config} {options}", [], stop.Token));

    /// <summary>Returns once the rack is served and its settings are written.</summary>
    public static async Task<Served> StartAsync(Workbench bench, string options = "")
    {
        var before = File.GetLastWriteTimeUtc(bench.PathOf(Config));
        var served = new Served(bench, options);
        while (File.GetLastWriteTimeUtc(bench.PathOf(Config)) == before)
        {
            Assert.False(served.serving.IsCompleted, served.serving.IsCompleted ? (await served.serving).Errors : "");
            await Task.Delay(5, TestContext.Current.CancellationToken);
        }

        return served;
    }

    public string ResourceOf(Role role) =>
        JsonElement.Parse(File.ReadAllText(bench.PathOf(Config))).GetProperty("Rack").GetProperty($"{role}").Text("Resource")!;

    /// <summary>Presses Ctrl-C.</summary>
    public async Task<Outcome> StopAsync()
    {
        await stop.CancelAsync();
        return await serving;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        stop.Dispose();
    }
}
