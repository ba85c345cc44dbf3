using Bench.Core;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>A power meter: <c>Trigger</c>, <c>Busy</c> and <c>Read</c>. A reading stands once a second one agrees with it.</summary>
sealed class ScpiPowerMeter : ScpiDriver, IPowerMeter
{
    const int MostReadings = 7;
    const int MostBadReadings = 8;
    const int MostPolls = 1500;
    const int MeasuringBit = 16;
    const double Agreement = 0.03;
    const double FloorNoiseWatts = 2e-11;
    static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    readonly Template? tune;
    readonly string? trigger;
    readonly string? busy;
    readonly string read;
    readonly ReplyPattern? value;
    double? lastWatts;

    public ScpiPowerMeter(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        tune = Commands.Optional(settings.Commands.Tune, "Tune", SignalFields.Example);
        trigger = Commands.Plain(settings.Commands.Trigger, "Trigger");
        busy = Commands.Plain(settings.Commands.Busy, "Busy");
        read = Commands.Required(settings.Commands.Read, "Read").ToString();
        value = Commands.Pattern(settings.Replies.Read, "Replies:Read");
    }

    public double? NoiseBandwidthHz => Settings.NoiseBandwidthMHz * 1e6;

    string UsualUnit => Settings.Unit == PowerUnit.Watts ? "W" : "DBM";

    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        // A sensor's calibration changes little with frequency, and some round it.
        Setting[] tuning = tune is null ? [] : [Commands.Main(tune, SignalFields.Of(signal)) with { Tolerance = 1e-3 }];
        await Panel.SetAsync([.. SettingsFor(signal), .. tuning], ct);
    }

    public async Task<Dbm> ReadAsync(CancellationToken ct)
    {
        var stale = lastWatts;
        List<double> readings = [];
        while (readings.Count < MostReadings)
        {
            var watts = await ReadWattsAsync(ct);
            lastWatts = watts;
            readings.Add(watts);

            // The very same figure as last time may be the old reading, so it is believed only if it persists.
            if (readings is [.., var before, _] && watts != stale
                && Math.Abs(watts - before) <= FloorNoiseWatts + (Agreement * Math.Abs(watts)))
            {
                if (readings.Count > 2 && Math.Abs(watts - readings[0]) > Math.Abs(watts) / 2 && watts > 100 * FloorNoiseWatts)
                {
                    Notify(NoticeKind.Recovered, "a reading disagreed with the next ones, and was left out");
                }

                return ToDbm((watts + before) / 2);
            }
        }

        // Near its floor a meter's readings never agree, and their median is the best that it has.
        readings.Sort();
        return ToDbm(readings[MostReadings / 2]);
    }

    static Dbm ToDbm(double watts) => watts > 1e-23 ? Dbm.FromMilliwatts(watts * 1e3) : new(-200);

    async Task<double> ReadWattsAsync(CancellationToken ct)
    {
        string? firstBad = null;
        for (var bad = 1; ; bad++)
        {
            var disturbances = Disturbances;
            await MeasureAsync(ct);
            var reply = await Link.TryQueryWholeAsync(read, ct);
            var watts = reply is null ? null : ToWatts(ScpiNumber.Parse(value is null ? reply.Split(',')[0] : value.ValueIn(reply)));
            if (watts is null || Panel.IsInDoubt)
            {
                await Panel.VerifyAsync(ct);
            }

            if (watts is not null && disturbances == Disturbances)
            {
                if (firstBad is not null)
                {
                    Notify(NoticeKind.Recovered, $"{firstBad}; it was read again");
                }

                return watts.Value;
            }

            var cause = reply is null ? "no whole reading came"
                : watts is null ? $"{PlainText.Quote(reply)} is not a power in {(Settings.Unit == PowerUnit.Watts ? "watts" : "dBm")}"
                : "it lost its settings during a reading";
            firstBad ??= cause;
            if (bad == MostBadReadings)
            {
                throw Fault(read, cause, "Check the sensor, and the Timeout and the Unit of Rack:PowerMeter.");
            }
        }
    }

    async Task MeasureAsync(CancellationToken ct)
    {
        if (trigger is not null)
        {
            await Panel.DoAsync(trigger, ct);
        }

        for (var poll = 0; busy is not null && (await Link.QueryAsync(busy, ScpiNumber.ParseCount, ct) & MeasuringBit) != 0; poll++)
        {
            if (poll == MostPolls)
            {
                throw Fault(
                    busy, Invariant($"it is still measuring after {(PollInterval * MostPolls).TotalSeconds} s"), "Lower its averaging.");
            }

            await WaitAsync(PollInterval, ct);
        }
    }

    // The two units cannot be taken for each other: a power in this rack is a small positive number of watts, and not so near 0 dBm.
    double? ToWatts(ScpiNumber? number) => (number, number?.Unit is "" ? UsualUnit : number?.Unit) switch
    {
        ({ Value: > -1e-5 and < 1 and var watts }, "W") => watts,
        ({ Value: (>= -200 and <= -0.01) or (>= 0.01 and < 30) } level, "DBM") => new Dbm(level.Value).ToMilliwatts() / 1e3,
        _ => null,
    };
}
