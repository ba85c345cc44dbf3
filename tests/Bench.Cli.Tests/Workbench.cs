using System.Globalization;
using System.Text.Json;

namespace Bench.Cli.Tests;

/// <summary>What a command left on the screen.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json =>
        JsonSerializer.Deserialize<JsonElement>(Output.Length > 0 ? Output : throw new InvalidOperationException(Errors));

    public IReadOnlyList<JsonElement> Rows => [.. Json.GetProperty("results").EnumerateArray()];

    public JsonElement Summary => Json.GetProperty("summary");
}

/// <summary>An empty folder in which a test runs <c>bench</c> in memory, as a user would type it.</summary>
internal sealed class Workbench : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("bench-test-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>What the operator types.</summary>
    public string Input { get; set; } = "";

    /// <summary>The width of the window. Null is a file or a pipe.</summary>
    public int? Columns { get; set; }

    public TimeProvider RackClock { get; init; } = TimeProvider.System;

    /// <summary>The checkout, for tests that hold the docs and the layout to the code.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>The same folder, for the library.</summary>
    public Workspace Workspace => new() { Folder = Folder, Variables = Variables, RackClock = RackClock };

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Runs a command line, split at spaces, and then any arguments that have spaces in them.</summary>
    public Task<Outcome> RunAsync(string commandLine, params string[] more) =>
        RunUntilAsync(commandLine, more, TestContext.Current.CancellationToken);

    public async Task<Outcome> RunUntilAsync(string commandLine, string[] more, CancellationToken stop)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var errors = new StringWriter(CultureInfo.InvariantCulture);
        var terminal = new Terminal(output, errors, new(() => new StringReader(Input)), interactive: false)
        {
            Width = Columns ?? 80,
            FitsOutput = Columns is not null,
            FitsErrors = Columns is not null,
        };
        var host = new Host(terminal, Workspace);
        var exitCode = await BenchApp.RunAsync([.. commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more], host, stop);
        return new(exitCode, output.ToString(), errors.ToString());
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Bench.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}

internal static class JsonReading
{
    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static string? Text(this JsonElement element, string name) => element.GetProperty(name).GetString();
}
