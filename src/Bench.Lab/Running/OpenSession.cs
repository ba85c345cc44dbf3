using Bench.Procedures;
using Bench.Sessions;

namespace Bench.Lab;

/// <summary>A session that is open for writing.</summary>
/// <param name="Folder">Its folder, locked.</param>
/// <param name="Journal">Its journal, at the end.</param>
/// <param name="Header">The journal's first line.</param>
/// <param name="Record">What has been measured. The run adds to it.</param>
/// <param name="EarlierInstruments">The instruments of earlier runs. Empty if none reached the rack.</param>
internal sealed record OpenSession(
    SessionFolder Folder, JournalWriter Journal, SessionHeader Header, RunRecord Record, IReadOnlyList<InstrumentInfo> EarlierInstruments);
