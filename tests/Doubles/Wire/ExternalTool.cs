using System.Diagnostics;

namespace Bench.Doubles;

/// <summary>Runs programs that are not ours. Where one is missing the test skips, unless BENCHTEST_REQUIRE_TOOLS is set.</summary>
static class ExternalTool
{
    public static void Require(bool present, string reason)
    {
        Assert.True(present || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("BENCHTEST_REQUIRE_TOOLS")), reason);
        Assert.SkipUnless(present, reason);
    }

    public static void RequireProgram(string program, string package)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Require(folders.Any(folder => File.Exists(Path.Combine(folder, program))), $"{program} is not installed (Debian: {package}).");
    }

    public static Process Start(string program, params IEnumerable<string> arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static async Task<(int Exit, string Output, string Errors)> TryAsync(string program, params IEnumerable<string> arguments)
    {
        using var process = Start(program, arguments);
        try
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            return (process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>What a program prints. It must succeed.</summary>
    public static async Task<string> RunAsync(string program, params IEnumerable<string> arguments)
    {
        var (exit, output, errors) = await TryAsync(program, arguments);
        Assert.True(exit == 0, $"{program} failed: {output}{errors}");
        return output;
    }
}
