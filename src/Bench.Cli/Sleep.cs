using System.Runtime.InteropServices;

namespace Bench.Cli;

/// <summary>A run touches neither keyboard nor mouse, so Windows would send the computer to sleep in the night.</summary>
internal static class Sleep
{
    const uint Continuous = 0x8000_0000;
    const uint SystemRequired = 0x1;

    /// <summary>Lasts as long as the calling thread. The screen may still go dark.</summary>
    public static void PutOff()
    {
        if (OperatingSystem.IsWindows())
        {
            _ = SetThreadExecutionState(Continuous | SystemRequired);
        }
    }

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    static extern uint SetThreadExecutionState(uint flags);
}
