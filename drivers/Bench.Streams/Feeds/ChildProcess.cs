using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Bench.Streams;

/// <summary>A program with its three streams redirected, started with no shell. Disposing it ends it, and all that it started.</summary>
sealed class ChildProcess : IAsyncDisposable
{
    const int KeptErrorBytes = 600, KeptErrorLines = 4;
    const int KillSignal = 9;

    // On Linux this starts the program as the head of a process group, by which its orphans can be ended too.
    const string GroupStarter = "/usr/bin/setsid";

    static readonly TimeSpan EndTime = TimeSpan.FromSeconds(2), StandardErrorTime = TimeSpan.FromSeconds(2);

    readonly Process process;
    readonly bool headsGroup = OperatingSystem.IsLinux() && File.Exists(GroupStarter);
    readonly Task readingErrors;
    volatile byte[] lastErrors = [];

    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public ChildProcess(string path, IEnumerable<string> arguments, string folder, bool printsText)
    {
        var start = new ProcessStartInfo(headsGroup ? GroupStarter : path, headsGroup ? [path, .. arguments] : arguments)
        {
            WorkingDirectory = folder,
            UseShellExecute = false,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (printsText)
        {
            // Python keeps what it prints to a pipe until it has 8 kB, which would be hundreds of failures late.
            start.Environment["PYTHONUNBUFFERED"] = "1";
        }

        process = Process.Start(start)!;
        Input = process.StandardInput.BaseStream;
        Output = process.StandardOutput.BaseStream;
        readingErrors = KeepLastErrorsAsync(process.StandardError.BaseStream);
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    delegate int Kill(int process, int signal);

    public Stream Input { get; }

    public Stream Output { get; }

    public bool HasExited => process.HasExited;

    /// <summary>The last few lines of its standard error, each made safe to show.</summary>
    public IReadOnlyList<string> LastErrors =>
    [
        .. Encoding.UTF8.GetString(lastErrors).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .TakeLast(KeptErrorLines).Select(PlainText.Clean),
    ];

    /// <summary>The file that a command's first word names: from the folder if it has a path, and else on PATH or in the folder.</summary>
    public static string? Find(string word, string folder)
    {
        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        string[] folders = Path.GetFileName(word) == word ? [.. onPath, folder] : [folder];
        string[] names = OperatingSystem.IsWindows() ? [word + ".exe", word] : [word];
        return folders.SelectMany(place => names.Select(name => Path.GetFullPath(name, place))).FirstOrDefault(File.Exists);
    }

    /// <summary>Waits until it ends and its standard error has been read, and returns its exit code.</summary>
    public async Task<int> WaitForExitAsync(CancellationToken ct)
    {
        await process.WaitForExitAsync(ct);
        var code = process.ExitCode;
        await readingErrors.WaitAsync(StandardErrorTime, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return code;
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException)
        {
            // One of them was ending already, or belongs to another user. Closing the pipes is all that is left to do.
        }

        if (headsGroup)
        {
            var kill = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "kill");
            Marshal.GetDelegateForFunctionPointer<Kill>(kill)(-process.Id, KillSignal);
        }

        await process.WaitForExitAsync().WaitAsync(EndTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Input.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Output.DisposeAsync();
        process.Dispose();
    }

    // All of it is read, so that a program that writes much is never held up.
    async Task KeepLastErrorsAsync(Stream errors)
    {
        await using var closing = errors;
        var buffer = new byte[64 * 1024];
        while (await errors.ReadAsync(buffer) is > 0 and var count)
        {
            byte[] both = [.. lastErrors, .. buffer.AsSpan(Math.Max(0, count - KeptErrorBytes)..count)];
            lastErrors = both[Math.Max(0, both.Length - KeptErrorBytes)..];
        }
    }
}
