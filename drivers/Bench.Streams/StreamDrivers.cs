namespace Bench.Streams;

/// <summary>Makes the drivers of one rack that work with samples or packets, and joins them to each other.</summary>
/// <param name="rack">The whole rack, with its profiles written out.</param>
/// <param name="workingDirectory">Where a program runs if no settings file names it.</param>
/// <param name="seed">Chooses the payload and the noise.</param>
sealed class StreamDrivers(RackSettings rack, string workingDirectory, ulong seed) : IStreamDrivers
{
    /// <summary>The software modulator's resource that means the standard input of the receiver's program.</summary>
    public const string ToReceiver = "receiver";

    const string Here = "this computer";

    Transmitter? transmitter;
    SoftwareEchoSimulator? echoes;
    ProgramFeed? program;

    public static bool FeedsProgram(RackSettings rack) =>
        Is(rack.Modulator, Catalogue.Software) && Spelling.Same(rack.Modulator.Resource.Trim(), ToReceiver);

    public Driver? Create(InstrumentId id, InstrumentSettings settings, Connections connections)
    {
        var services = connections.Services;
        switch (settings.Driver, id.Role)
        {
            case (Catalogue.Software, Role.Modulator):
                transmitter = connections.Own(TransmitterFor(id, settings, connections));
                return new SoftwareModulator(id, settings, services, transmitter);
            case (Catalogue.Software, Role.EchoSimulator):
                Require(transmitter is not null, id.Role, "Software echoes need the software modulator.");
                Require(
                    settings.Holds != Holding.Total, id.Role, "Software echoes keep the direct path constant.", "Remove the key Holds.");
                return echoes = new(id with { Resource = Here }, settings, services, transmitter!);
            case (Catalogue.Software, _):
                Require(echoes is not null, id.Role, "Software noise needs the software modulator and echoes.");
                return new SoftwareNoise(id with { Resource = Here }, settings, services, transmitter!, echoes!);
            case (Catalogue.Program, _) when settings.Prints == ProgramOutput.Failures:
                return new ScriptReceiver(settings, services, ProgramOf(connections), transmitter);
            case (Catalogue.Program, _):
                return new StreamReceiver(settings, services, ProgramOf(connections), transmitter);
            case (Catalogue.TsStream, _):
                return new StreamReceiver(settings, services, connections.Own(StreamAddress.FeedFor(id, settings)), transmitter);
            case (Catalogue.LinuxDvb, _):
                var frontend = new ScpiReceiver(id, settings, services, connections.ConnectionOf(id, settings));
                return new LinuxDvbReceiver(settings, services, frontend, connections.Own(new DvrFeed(id)), transmitter);
            default:
                return null;
        }
    }

    static bool Is(InstrumentSettings settings, string driver) => Spelling.Same(settings.Driver, driver);

    static void Require(bool holds, Role role, string cause, string remedy = "'bench init --modulator software' writes such a rack.")
    {
        if (!holds)
        {
            throw new InputException($"Rack:{role}: {cause}", remedy);
        }
    }

    Transmitter TransmitterFor(InstrumentId id, InstrumentSettings settings, Connections connections)
    {
        var services = connections.Services;
        if (settings.Resource.Trim().StartsWith(SdrTransmitter.Prefix, StringComparison.OrdinalIgnoreCase))
        {
            Require(settings.Format is null, id.Role, "An SDR always uses its own sample format.", "Remove the key Format.");
            return new SdrTransmitter(id, settings, text => services.Notify(NoticeKind.Warning, $"{id}: {text}."), seed)
            {
                FeedsMeter = rack.Filled().Any(at => at.Role == Role.PowerMeter),
            };
        }

        if (!FeedsProgram(rack))
        {
            var cause = id.Resource == "" ? "There is no address." : $"{PlainText.Quote(id.Resource)} is not an output of this modulator.";
            throw new InputException(
                $"Rack:Modulator:Resource: {cause}",
                $"Write {ToReceiver} for the receiver's program, or an SDR as in {SdrTransmitter.Prefix}driver=hackrf.");
        }

        const string Cause = "The samples go straight to the receiver's program";
        foreach (var (role, instrument) in rack.Filled())
        {
            var needed = role switch { Role.Receiver => Catalogue.Program, Role.PowerMeter => Catalogue.None, _ => Catalogue.Software };
            Require(Is(instrument, needed), role, $"{Cause}, so this driver must be {needed}.");
        }

        var converter = Converter.ForProgram(settings.Format ?? SampleFormat.Cf32, settings.BackOffDb);
        return new ProgramTransmitter(ProgramOf(connections), converter, (SampleClock)services.Clock, seed);
    }

    ProgramFeed ProgramOf(Connections connections) =>
        program ??= connections.Own(new ProgramFeed(new(Role.Receiver, Catalogue.Program, ""), rack.Receiver, workingDirectory));
}
