using System.Runtime.InteropServices;
using Bench.Cli;

// A stop is only asked for, however often: the run must live long enough to make the rack safe.
using var stop = new CancellationTokenSource();
PosixSignalRegistration[] signals =
[
    .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }
        .Select(signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            _ = stop.CancelAsync();
        })),
];

var exitCode = await BenchApp.RunAsync(args, Host.OfThisProcess(), stop.Token);
Array.ForEach(signals, signal => signal.Dispose());
return exitCode;
