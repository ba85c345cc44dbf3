using System.Runtime.InteropServices;

namespace Bench.Lab;

/// <summary>
/// Keeps Windows from sleeping until it is disposed: a run touches neither keyboard nor mouse. The screen may still go dark.
/// </summary>
internal sealed class KeepAwake : IDisposable
{
    const uint Continuous = 0x8000_0000;
    const uint SystemRequired = 0x1;

    readonly TaskCompletionSource disposed = new();

    public KeepAwake()
    {
        if (OperatingSystem.IsWindows())
        {
            // The request lasts as long as the thread that made it, and async code has no thread of its own.
            new Thread(RequestAndWait) { IsBackground = true, Name = nameof(KeepAwake) }.Start();
        }
    }

    public void Dispose() => disposed.TrySetResult();

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    static extern uint SetThreadExecutionState(uint flags);

    void RequestAndWait()
    {
        _ = SetThreadExecutionState(Continuous | SystemRequired);
        disposed.Task.Wait();
    }
}
