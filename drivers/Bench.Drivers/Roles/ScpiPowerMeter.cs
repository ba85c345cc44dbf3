using System.Text.RegularExpressions;
using Bench.Core;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>A power meter: <c>Trigger</c>, <c>Busy</c> and <c>Read</c>. Settling and averaging are left to the caller.</summary>
sealed partial class ScpiPowerMeter : ScpiDriver, IPowerMeter
{
    const int MostRepeats = 2;
    const int MostBadReadings = 8;
    const int MostPolls = 1500;
    const int MeasuringBit = 16;
    static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);
    static readonly TimeSpan UpdateInterval = TimeSpan.FromMilliseconds(100);

    readonly CommandTemplate? tune;
    readonly string? trigger;
    readonly string? busy;
    readonly string read;
    readonly ReplyReader reader;
    double? lastWatts;

    public ScpiPowerMeter(InstrumentId id, InstrumentSettings settings, RackServices services, Connection connection)
        : base(id, settings, services, connection)
    {
        tune = Commands.Optional(settings.Commands.Tune, "Tune", SignalPlaceholders.Example);
        trigger = Commands.Literal(settings.Commands.Trigger, "Trigger");
        busy = Commands.Literal(settings.Commands.Busy, "Busy");
        read = Commands.Required(settings.Commands.Read, "Read").ToString();
        reader = Commands.Reader(settings.Replies.Read, "Read");
    }

    public double? NoiseBandwidthHz => Settings.NoiseBandwidthMHz * 1e6;

    string UsualUnit => Settings.Unit == PowerUnit.Watts ? "W" : "DBM";

    public async Task ConfigureAsync(Signal signal, CancellationToken ct)
    {
        // A sensor's calibration changes little with frequency, and some round it.
        Setting[] tuning = tune is null ? [] : [Commands.Main(tune, SignalPlaceholders.Of(signal)) with { Tolerance = 1e-3 }];
        await State.SetAsync([.. SettingsFor(signal), .. tuning], ct);
    }

    public async Task<Dbm> ReadAsync(CancellationToken ct) => MeterLevel.Of(await ReadWattsAsync(ct));

    public async Task<double> ReadWattsAsync(CancellationToken ct)
    {
        // A meter that runs freely shows its old figure until the next update, so an identical one is accepted only if it persists.
        var watts = await ReadOnceAsync(ct);
        for (var repeat = 0; trigger is null && watts == lastWatts && repeat < MostRepeats; repeat++)
        {
            await WaitAsync(UpdateInterval, ct);
            watts = await ReadOnceAsync(ct);
        }

        lastWatts = watts;
        return watts;
    }

    // Some sensors pad their reading to a list with zeros. After a number that has its own point, those cannot be decimals.
    [GeneratedRegex(@"(?<=^[^,]*\.[^,]*)(, *[-+]?0+(\.0*)?([Ee][-+]?0+)?)+$")]
    private static partial Regex Padding();

    async Task<double> ReadOnceAsync(CancellationToken ct)
    {
        string? firstBad = null;
        for (var bad = 1; ; bad++)
        {
            var disturbances = Disturbances;
            await MeasureAsync(ct);
            var reply = await Link.TryQueryWholeAsync(read, ct);
            var watts = reply is null ? null : ParseWatts(reply);
            if (watts is null || State.NeedsVerifying)
            {
                await State.VerifyAsync(ct);
            }

            if (watts is not null && disturbances == Disturbances)
            {
                if (firstBad is not null)
                {
                    Notify(NoticeKind.Recovered, $"{firstBad}; the reading was repeated");
                }

                return watts.Value;
            }

            var cause = watts is null ? DescribeUnreadable(reply) : "the meter lost its settings during a reading";
            firstBad ??= cause;
            if (bad == MostBadReadings)
            {
                throw Fault(read, cause, RemedyFor(watts is null ? reply : null));
            }
        }
    }

    double? ParseWatts(string reply)
    {
        var text = reader.Pattern is null ? Padding().Replace(reply, "") : reply;
        return reader.Read(text) is { } number ? ToWatts(number) : null;
    }

    string DescribeUnreadable(string? reply)
    {
        var unit = Settings.Unit == PowerUnit.Watts ? "watts" : "dBm";
        return reply is null ? "the meter sent no complete reading" : $"{PlainText.Quote(reply)} is not a power in {unit}";
    }

    string RemedyFor(string? unreadable)
    {
        const string Usual = "Check the sensor, and the Timeout and the Unit of Rack:PowerMeter.";
        if (unreadable is null)
        {
            return Usual;
        }

        var isInWatts = Settings.Unit == PowerUnit.Watts;
        if (reader.Advice(unreadable, suspectsScale: isInWatts) is { } advice)
        {
            return advice;
        }

        return isInWatts
            ? Usual
            : $"{Usual} A zeroed sensor can read below zero, which has no value in dBm: set the meter and its Unit to watts.";
    }

    async Task MeasureAsync(CancellationToken ct)
    {
        if (trigger is not null)
        {
            await State.SendCommandAsync(trigger, ct);
        }

        for (var poll = 0; busy is not null && (await Link.QueryAsync(busy, ScpiNumber.ParseCount, ct) & MeasuringBit) != 0; poll++)
        {
            if (poll == MostPolls)
            {
                throw Fault(
                    busy,
                    Invariant($"the meter is still measuring after {(PollInterval * MostPolls).TotalSeconds} s"),
                    "Reduce the meter's averaging.");
            }

            await WaitAsync(PollInterval, ct);
        }
    }

    // The two units cannot be taken for each other: a power in this rack is a small number of watts, and not so near 0 dBm.
    double? ToWatts(ScpiNumber number) => (number, number.Unit is "" ? UsualUnit : number.Unit) switch
    {
        ({ Bound: Bound.Lower }, _) => null,
        ({ Bound: Bound.Upper }, "W" or "DBM") => 0, // below the meter's range
        ({ Value: > -1e-5 and < 1 and var watts }, "W") => watts,
        ({ Value: (>= -200 and <= -0.01) or (>= 0.01 and < 30) } level, "DBM") => new Dbm(level.Value).ToMilliwatts() / 1e3,
        _ => null,
    };
}
