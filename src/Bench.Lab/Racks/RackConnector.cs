using Bench.Drivers;
using Bench.Simulation;
using Bench.Streams;
using Bench.Visa;

namespace Bench.Lab;

/// <summary>Joins the settings' rack to its transports and its clock: the simulator's for <c>SIM::</c> addresses, else real ones.</summary>
internal sealed class RackConnector
{
    readonly Workspace workspace;
    readonly SimulatedRack? simulator;
    readonly TimeProvider clock;
    readonly Func<double> now;

    /// <param name="workspace">For the operator, and for profiles beside the working directory.</param>
    /// <param name="settings">The rack.</param>
    /// <param name="startS">The session's time so far.</param>
    public RackConnector(Workspace workspace, BenchSettings settings, double startS = 0)
    {
        this.workspace = workspace;
        var rack = WithProfiles(workspace, settings.Rack);
        simulator = rack.IsSimulated ? new(settings.Simulator) : null;
        clock = simulator?.Clock ?? ClockOfRealRack(workspace, rack);
        now = SessionTime(clock, startS);
        Settings = settings with { Rack = rack, Simulator = settings.Simulator with { Seed = simulator?.Seed } };
    }

    /// <summary>The settings as a journal needs them: with profiles written out, and the seed that was drawn.</summary>
    public BenchSettings Settings { get; }

    public bool RunsInRealTime => simulator is null;

    /// <summary>The rack with the user's profiles written out in place.</summary>
    public static RackSettings WithProfiles(Workspace workspace, RackSettings rack) =>
        rack.WithProfilesExpanded(path => Sessions.TextFile.Read(workspace.PathOf(path), workspace.Warn));

    /// <summary>Seconds on a clock from now on, to a tenth of a millisecond.</summary>
    public static Func<double> SessionTime(TimeProvider clock, double startS)
    {
        var start = clock.GetTimestamp();
        return () => Math.Round(startS + clock.GetElapsedTime(start).TotalSeconds, 4);
    }

    /// <summary>The session's time on the rack's clock, in seconds.</summary>
    public double Now() => now();

    /// <summary>What the drivers need. Every exchange on the wire goes to <paramref name="record"/>, if that is given.</summary>
    public RackServices Services(Action<NoticeKind, string> notify, Action<Exchange>? record = null) => new(clock, Open)
    {
        Notify = notify,
        MaxLevel = new(Settings.Safety.MaxLevelDbm),
        Streams = StreamRack.DriversOf(Settings.Rack, workspace.Folder),
        Operator = workspace.Operator,
        Intercept = (resource, make) => record is null ? make() : new RecordingTransport(make(), resource, record, now),
    };

    public Task<IRack> ConnectAsync(Action<NoticeKind, string> notify, Action<Exchange>? record, CancellationToken ct) =>
        Rack.ConnectAsync(Settings.Rack, Services(notify, record), ct);

    /// <summary>The drivers alone, to check a plan against their ranges. Nothing is locked, opened or sent.</summary>
    public IRack Unconnected()
    {
        var connections = new Connections(Services((_, _) => { }) with { LockInstruments = false });
        return new ConnectedRack(Rack.Assemble(Settings.Rack, connections), connections);
    }

    /// <summary>The criterion of a job that has none of its own: that of the settings, or else the receiver's default.</summary>
    public async Task<Criterion> DefaultCriterionAsync()
    {
        await using var rack = new RackConnector(workspace, Settings).Unconnected();
        return Settings.Search.Criterion ?? Criterion.DefaultFor(rack.Receiver.Outputs);
    }

    static TimeProvider ClockOfRealRack(Workspace workspace, RackSettings rack) => StreamRack.ClockOf(rack) ?? workspace.RackClock;

    ITransport Open(ResourceName resource, InstrumentSettings instrument) => resource.Kind == ResourceKind.Simulated
        ? simulator!.Open(resource.Device)
        : Transports.Create(resource, Settings.Visa, instrument.Serial);
}
