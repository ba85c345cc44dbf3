using Bench.Doubles;
using PuppeteerSharp;

namespace Bench.Cli.Tests;

/// <summary>The headless browser that is installed on this machine. None is ever downloaded.</summary>
internal static class Chromium
{
    static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];

    public static Task<IBrowser> LaunchAsync(string emptyProfileFolder) => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Find(),
        UserDataDir = emptyProfileFolder,
        Timeout = 120_000,
        IgnoreDefaultArgs = true,
        Args =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", $"--user-data-dir={emptyProfileFolder}",
            .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>(),
            "about:blank",
        ],
    });

    static string Find()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        var found = Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        ExternalTool.Require(found is not null, "Chromium is not on the PATH (Debian: chromium).");
        return found!;
    }
}
