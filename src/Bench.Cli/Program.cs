using System.Runtime.InteropServices;
using Bench.Cli;

// A stop is only asked for, however often: the run must live long enough to make the rack safe.
using var stop = new CancellationTokenSource();
var finished = new TaskCompletionSource();
PosixSignalRegistration[] signals =
[
    .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }
        .Select(signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            _ = stop.CancelAsync();

            // When its window is closed or the computer shuts down, Windows ends a process as soon as this returns.
            if (OperatingSystem.IsWindows() && signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
            {
                finished.Task.Wait();
            }
        })),
];

using var streams = new StandardStreams();
var exitCode = await BenchApp.RunAsync(args, new Host(streams.CreateTerminal(), new Workspace()), stop.Token);
finished.SetResult();
Array.ForEach(signals, signal => signal.Dispose());
return exitCode;
