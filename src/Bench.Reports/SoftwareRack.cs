namespace Bench.Reports;

/// <summary>What a reader must be told of a session whose signal Bench made itself.</summary>
internal static class SoftwareRack
{
    /// <summary>A sentence on where the signal came from, or null if an instrument made it.</summary>
    public static string? Remark(SessionSummary session)
    {
        var inSoftware = session.Instruments.Select(instrument => instrument.Id).Where(id => id.Driver == "software").ToList();
        if (inSoftware.Find(id => id.Role == Role.Modulator) is not { } modulator)
        {
            return null;
        }

        var what = inSoftware.Count switch
        {
            1 => "The signal was",
            2 => "The signal and the echoes were",
            _ => "The signal, the echoes and the noise were",
        };
        return Spelling.Same(modulator.Resource, "receiver")
            ? $"{what} made in software, and given to the receiver as samples: frequency and level do not apply."
            : $"{what} made in software, and sent through an SDR.";
    }
}
