using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>What a rack needs from the program that uses it.</summary>
/// <param name="Clock">The clock that the drivers wait on.</param>
/// <param name="OpenTransport">Makes the transport for an address. It is called once for each, and the rack disposes what it gives.</param>
public sealed record RackServices(TimeProvider Clock, Func<ResourceName, InstrumentSettings, ITransport> OpenTransport)
{
    /// <summary>Takes warnings, and notices of faults from which a driver recovered.</summary>
    public Action<NoticeKind, string> Notify { get; init; } = (_, _) => { };

    /// <summary>The highest RF level that may be set; by default −10 dBm.</summary>
    public Dbm MaxLevel { get; init; } = new(-10);

    /// <summary>Who operates the manual instruments, if anyone.</summary>
    public IOperator? Operator { get; init; }

    /// <summary>
    /// Stands between the drivers and each transport, to record it or to play a record in its place; it is given the way to make it.
    /// It also sees those that have no VISA name: <c>OPERATOR</c> and <c>LINUX-DVB</c>.
    /// </summary>
    internal Func<ResourceName, Func<ITransport>, ITransport> Intercept { get; init; } = (_, make) => make();

    /// <summary>Makes the drivers of the software signal path. Without it no program can be started.</summary>
    internal IStreamDrivers? Streams { get; init; }

    /// <summary>
    /// Takes what is found out about an instrument's dialect, in place of a notice. With it, a silent instrument is tried with each
    /// terminator, which takes too long for a run.
    /// </summary>
    internal Action<InstrumentId, DialectFinding>? ReportDialect { get; init; }

    /// <summary>Whether other runs on this computer are kept from the instruments. Those at <c>SIM::</c> are never locked.</summary>
    public bool LockInstruments { get; init; } = true;

    /// <summary>Times the deadline of a stop, which a virtual <see cref="Clock"/> cannot do.</summary>
    internal TimeProvider WallClock { get; init; } = TimeProvider.System;
}
