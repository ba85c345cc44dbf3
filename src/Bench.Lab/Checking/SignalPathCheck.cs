using Bench.Procedures;
using Bench.Streams;

namespace Bench.Lab;

/// <summary>Tests the signal path stage by stage, as a run would use it, and names the likely cable or setting of a failure.</summary>
internal sealed class SignalPathCheck
{
    const double CoarseStepDb = 10;

    // How far from the standard's ideal receiver a real one can plausibly lie.
    const double MostBetterDb = 1, MostWorseDb = 6;

    // The standard's figure is for a BER of 2e-4. The threshold by another criterion can lie this far to either side of it.
    const double OtherCriterionDb = 2.5;

    readonly IRack rack;
    readonly Signal signal;
    readonly Criterion criterion;
    readonly bool feedsProgram;
    readonly Action<CheckStep> report;
    readonly RackControl control;

    public SignalPathCheck(IRack rack, BenchSettings settings, Action<CheckStep> report)
    {
        this.rack = rack;
        this.report = report;
        signal = settings.Signal.ToSignal();
        criterion = settings.Search.Criterion ?? Criterion.DefaultFor(rack.Receiver.Outputs);
        feedsProgram = StreamDrivers.FeedsProgram(settings.Rack);
        control = new(rack, new(new([]), RackConnector.SessionTime(rack.Clock, 0), null), new() { Search = settings.Search });
    }

    AttenuationRange Range => rack.NoiseAttenuator.Range;

    bool CountsBits => criterion.Kind == CriterionKind.Ber;

    string Quantity => CountsBits ? "BER" : "PER";

    TimeSpan Gate => criterion.Window / 10 ?? TimeSpan.FromMilliseconds(250);

    // Windows and operators are slow.
    double ResolutionDb => criterion.CountsFailures || control.Path.Manual is not null ? 0.75 : 0.25;

    public async Task RunAsync(CancellationToken ct)
    {
        var isOwnNoise = rack.NoiseAttenuator is INoiseGenerator;
        await control.SetUpAsync(signal, criterion, ct);
        if (control.Meter is { } meter)
        {
            await new MeterCheck(control, meter, report).RunAsync(ct);
        }
        else
        {
            report(HeldLevelWithNoMeter());
        }

        await control.Path.SetOwnNoiseAsync(NoisePath.Added, ct);
        await control.Path.SetOutputAsync(true, ct);
        var cnAtNoAttenuation = isOwnNoise ? 0 : control.SetUp.Calibration.CnAtNoAttenuation?.Value;
        if (await TryCleanSignalAsync(ct) is not { } clean)
        {
            return;
        }

        if (await TryNoiseAsync(clean, cnAtNoAttenuation, ct) is { } passing)
        {
            report(await TryEchoAsync(passing, ct));
        }

        if (criterion.CountsFailures && rack.Receiver.Outputs.HasFlag(ReceiverOutputs.Failures))
        {
            report(await TryNoSignalAsync(ct));
        }
    }

    CheckStep HeldLevelWithNoMeter() => rack.EchoSimulator.Holds is { } holds
        ? new(MeterCheck.HeldLevelStep, CheckResult.Skipped, $"{holds.Keyword()}, as the settings say; there is no meter to confirm it")
        : CheckStep.Of(MeterCheck.HeldLevelStep, "unknown with no meter", "Set Rack:EchoSimulator:Holds to direct or total.");

    bool Passes(Reading reading) => reading.Ratio <= criterion.Reference;

    string Seen(Reading reading) => reading switch
    {
        _ when criterion.CountsFailures => Seen(reading.Failures),
        { Ratio: { } ratio } => $"{Quantity} {(ratio == 0 ? "0" : Numbers.Format(ratio, "0.0e0"))}",
        _ => "no lock",
    };

    static string Seen(int? failures) => failures switch
    {
        null => "no picture",
        0 => "clean",
        _ => "a failure",
    };

    string At(Reading reading) => $"{Seen(reading)} at {Attenuation.FromDecibels(reading.AttenuationDb)}";

    async Task<Reading> ReadAsync(double attenuationDb, CancellationToken ct)
    {
        await control.Path.SetAttenuationAsync(attenuationDb, ct);
        return await control.Receiver.ReadUnrecordedAsync(Gate, null, ct);
    }

    async Task<Reading?> TryCleanSignalAsync(CancellationToken ct)
    {
        if (criterion.CountsFailures)
        {
            await new PictureCheck(control).RunAsync(ct);
        }

        var clean = await ReadAsync(Range.Max.Decibels, ct);
        var name = criterion.CountsFailures ? "Picture" : "Lock";
        report(CheckStep.Of(name, $"{Seen(clean)} with no echo and the least noise", Passes(clean) ? null : RemedyForClean(clean)));
        return Passes(clean) ? clean : null;
    }

    string RemedyForClean(Reading clean) => (clean.Ratio, CountsBits) switch
    {
        _ when feedsProgram => "Check that the program receives this mode, and reads its samples as Rack:Modulator:Format says.",
        _ when criterion.CountsFailures => $"{PointStatuses.PictureRemedy} It must be tuned to {Numbers.Format(signal.FrequencyMHz)} MHz.",
        (null, _) => "Check the cable from the coupler to the receiver, that the receiver is set to DVB-T at "
            + $"{Numbers.Format(signal.FrequencyMHz)} MHz, and that Signal:LevelDbm suits it. If it is slow, raise Search:LockTimeout.",
        (_, true) => "Check that this is the BER after Viterbi, and that Signal:LevelDbm is neither too low nor too high for it.",
        (_, false) => "Check that the receiver passes the whole multiplex, and that the level is neither too low nor too high for it.",
    };

    /// <returns>The noisiest reading that still passes, if the threshold was found.</returns>
    async Task<Reading?> TryNoiseAsync(Reading clean, double? cnAtNoAttenuation, CancellationToken ct)
    {
        var startDb = Range.Max.Decibels - CoarseStepDb;
        if (cnAtNoAttenuation is { } knownCnDb)
        {
            startDb = Math.Min(startDb, signal.Mode.DefaultCnRef.Value + MostWorseDb - knownCnDb);
        }

        var (passing, failing) = await BracketThresholdAsync(clean, startDb, ct);
        var seen = failing is null ? At(passing) : $"{At(passing)}, {At(failing)}";
        var remedy = RemedyForNoise(failing);
        report(CheckStep.Of(criterion.CountsFailures ? "Noise makes the picture fail" : $"{Quantity} rises with noise", seen, remedy));
        if (failing is null || remedy is not null)
        {
            return null;
        }

        if (cnAtNoAttenuation is { } offsetDb)
        {
            report(JudgeCn(offsetDb + ((passing.AttenuationDb + failing.AttenuationDb) / 2)));
        }

        return passing;
    }

    /// <summary>Adds noise in coarse steps until a reading fails, and then bisects.</summary>
    async Task<(Reading Passing, Reading? Failing)> BracketThresholdAsync(Reading passing, double nextDb, CancellationToken ct)
    {
        Reading? failing = null;
        while (failing is null || passing.AttenuationDb - failing.AttenuationDb > ResolutionDb)
        {
            var settingDb = Range.Nearest(nextDb).Decibels;
            var wasAlreadyRead = settingDb == passing.AttenuationDb || settingDb == failing?.AttenuationDb;
            if (wasAlreadyRead)
            {
                break;
            }

            var reading = await ReadAsync(settingDb, ct);
            if (Passes(reading))
            {
                passing = reading;
            }
            else
            {
                failing = reading;
            }

            nextDb = failing is null ? passing.AttenuationDb - CoarseStepDb : (passing.AttenuationDb + failing.AttenuationDb) / 2;
        }

        return (passing, failing);
    }

    string? RemedyForNoise(Reading? failing) => failing switch
    {
        null when criterion.CountsFailures =>
            "The noise never makes the picture fail. Check the noise source, its cables and what reports failures, "
            + "or lower Signal:LevelDbm.",
        null => $"The noise never reaches the threshold. Check the noise source, its cables and the receiver's {Quantity} query, "
            + "or lower Signal:LevelDbm.",

        // Packets go from all right to all lost within a dB, so with them a loss of lock at the next setting is no fault.
        { Ratio: null } when CountsBits =>
            $"The receiver loses lock before its BER reaches {criterion.ReferenceText}. Check that this is the BER before Reed-Solomon, "
            + "and not the one after. If it is slow to lock again, raise Search:LockTimeout.",
        _ => null,
    };

    CheckStep JudgeCn(double cnDb)
    {
        var idealDb = signal.Mode.GaussianCn.Value;
        var seen = $"about {Numbers.Format(cnDb, "0.0")} dB; the standard's ideal receiver needs {Numbers.Format(idealDb, "0.0")} dB";
        var allowanceDb = criterion == Criterion.Ber ? 0 : OtherCriterionDb;
        var tooGood = criterion.Kind switch
        {
            CriterionKind.Ber => "the BER is the one before Reed-Solomon",
            CriterionKind.Per => "the receiver counts its bad packets",
            _ => "every failure is reported",
        };
        var tooBad = CountsBits ? "the BER is the one after Viterbi, and that " : "";
        var remedy = cnDb switch
        {
            _ when cnDb < idealDb - MostBetterDb - allowanceDb =>
                $"No receiver is that good. Check the meter's filter, and that {tooGood}.",
            _ when cnDb > idealDb + MostWorseDb + allowanceDb =>
                $"Check that {tooBad}the receiver's input is neither too weak nor too strong.",
            _ => null,
        };
        return CheckStep.Of("C/N at the threshold", seen, remedy, CheckResult.Warning);
    }

    /// <summary>A counter stands still with no signal, and a script may fall silent. Neither must pass for a clean picture.</summary>
    async Task<CheckStep> TryNoSignalAsync(CancellationToken ct)
    {
        var window = await new LostPictureCheck(control.Path).WatchWithNoSignalAsync(ct);
        var remedy = rack.Receiver.Info.IsManual
            ? "Check that the receiver shows this rack's signal. If the picture is black or frozen, report that there is none."
            : "A lost picture would pass for a clean one. Give Rack:Receiver:Commands:Lock, or make the script print while there is none.";
        return CheckStep.Of("A lost picture is noticed", $"{Seen(window.Failures)} with RF off", window.Failures == 0 ? remedy : null);
    }

    // So strong and so far past the guard interval that no receiver near its threshold can survive it.
    async Task<CheckStep> TryEchoAsync(Reading passing, CancellationToken ct)
    {
        const string Name = "An echo makes a difference";
        var mode = signal.Mode;
        var echo = EchoProfile.Of(new Echo(new(Math.Round(mode.GuardTime.Microseconds + (mode.UsefulTime.Microseconds / 4))), new(-3)));
        try
        {
            rack.EchoSimulator.Check(echo);
        }
        catch (InstrumentException error)
        {
            return new(Name, CheckResult.Skipped, error.Cause);
        }

        var before = await ReadAsync(passing.AttenuationDb + Math.Max(2 * ResolutionDb, Range.Step.Decibels), ct);
        await control.Path.SetEchoesAsync(echo, ct);

        // A loss of lock is expected here, so the long wait that a finding of no reception needs is left out.
        var locks = rack.Receiver.Info.IsManual || await control.Lock.WaitAsync(ct);
        var after = locks ? await ReadAsync(before.AttenuationDb, ct) : new(before.TimeS, before.AttenuationDb, before.GateS);
        const string Remedy = "Check that the signal goes through this echo simulator, and that the cable is on the output that it fades.";
        return CheckStep.Of(Name, $"{Seen(before)} with none, {Seen(after)} with {echo}", Passes(after) ? Remedy : null);
    }
}
