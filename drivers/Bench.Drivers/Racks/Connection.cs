using Bench.Visa;

namespace Bench.Drivers;

/// <summary>What the roles at one address share.</summary>
sealed record Connection(ResourceName Address, InstrumentIo Io, ExpectedSettings Expected);
