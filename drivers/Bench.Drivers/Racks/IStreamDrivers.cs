using Bench.Core;

namespace Bench.Drivers;

/// <summary>The drivers that send samples or receive packets. Bench.Streams has them, and lies above this library.</summary>
interface IStreamDrivers
{
    /// <summary>Makes the driver for a role, or gives null if it is none of these. Nothing is opened or started yet.</summary>
    Driver? Create(InstrumentId id, InstrumentSettings settings, Connections connections);
}
