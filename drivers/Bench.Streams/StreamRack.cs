namespace Bench.Streams;

/// <summary>Connects a rack that may have the drivers <c>software</c>, <c>program</c> and <c>ts-stream</c>.</summary>
public static class StreamRack
{
    /// <summary>
    /// Does what <see cref="Rack.ConnectAsync(RackSettings, RackServices, CancellationToken)"/> does, and lets <c>linux-dvb</c> give
    /// packets. It starts the program that the settings name, so they must be the user's own, and never those of a session.
    /// Where that program takes the samples, the rack's clock is their count, and not the clock of <paramref name="services"/>.
    /// </summary>
    /// <exception cref="InputException">The settings are wrong.</exception>
    /// <exception cref="InstrumentException">An instrument cannot be reached, or a program is missing.</exception>
    public static Task<IRack> ConnectAsync(RackSettings settings, RackServices services, CancellationToken ct)
    {
        var rack = settings.WithProfilesExpanded(Rack.ReadProfile);
        var streams = DriversOf(rack, Environment.CurrentDirectory);
        return Rack.ConnectAsync(rack, services with { Clock = ClockOf(rack) ?? services.Clock, Streams = streams }, ct);
    }

    /// <summary>The count of samples, where a program sets the pace; else null.</summary>
    internal static TimeProvider? ClockOf(RackSettings rack) => StreamDrivers.FeedsProgram(rack) ? new SampleClock() : null;

    /// <summary>The drivers for one connection. Each has noise of its own, so that a repeated run is new evidence.</summary>
    internal static IStreamDrivers DriversOf(RackSettings rack, string workingDirectory) =>
        new StreamDrivers(rack, workingDirectory, (ulong)Random.Shared.NextInt64());

    /// <summary>Whether a rack's readings come from a stream of packets, of which a journal keeps only the counts.</summary>
    internal static bool ReadsStream(IEnumerable<InstrumentInfo> rack, bool countsPackets) =>
        rack.Any(instrument => Catalogue.IsStream(instrument.Id.Driver) || (countsPackets && instrument.Id.Driver == Catalogue.LinuxDvb));

    /// <summary>
    /// The rack with which to resume a session. A journal can come from anyone, so it never chooses the program or its folder.
    /// </summary>
    /// <param name="recorded">The journal's rack.</param>
    /// <param name="resumed">That rack with the user's changes, and its profiles written out.</param>
    /// <param name="present">Gives the rack that a new run would use now, with its profiles written out.</param>
    /// <exception cref="InputException">The present settings do not name the journal's command.</exception>
    internal static RackSettings ForResume(RackSettings recorded, RackSettings resumed, Func<RackSettings> present)
    {
        if (!Spelling.Same(resumed.Receiver.Driver, Catalogue.Program))
        {
            return resumed;
        }

        var own = present().Receiver;
        var was = recorded.Receiver.Command ?? [];
        var now = Spelling.Same(own.Driver, Catalogue.Program) ? own.Command ?? [] : [];
        if (!was.SequenceEqual(now))
        {
            throw new InputException(
                "A program is started only if the present settings name the same command as the session."
                + $"\n  session: {Describe(was)}\n  present: {Describe(now)}",
                "Give the settings file of that run with --config, or resume from its folder.");
        }

        return resumed with { Receiver = resumed.Receiver with { Command = own.Command, Folder = own.Folder } };

        static string Describe(IReadOnlyList<string> command) => command.Count == 0 ? "no program" : ProgramFeed.Describe(command);
    }
}
