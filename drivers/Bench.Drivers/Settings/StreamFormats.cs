namespace Bench.Drivers;

/// <summary>How a sample is written to a program: I, then Q, each little-endian.</summary>
public enum SampleFormat
{
    /// <summary>Two 32-bit floats.</summary>
    Cf32,

    /// <summary>Two signed 16-bit integers.</summary>
    Cs16,

    /// <summary>Two signed 8-bit integers.</summary>
    Cs8,
}

/// <summary>What a receiver's program writes to its standard output.</summary>
public enum ProgramOutput
{
    /// <summary>A transport stream.</summary>
    Packets,

    /// <summary>One line for each visible failure, and one a second or more while there is no picture.</summary>
    Failures,
}
