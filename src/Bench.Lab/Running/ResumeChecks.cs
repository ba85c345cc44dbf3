using Bench.Drivers;
using Bench.Procedures;

namespace Bench.Lab;

/// <summary>A resume may reach the rack another way, and give it more time. What is measured, and how it is analysed, must stay.</summary>
internal static class ResumeChecks
{
    public static void CheckMethod(BenchSettings before, BenchSettings now, StoredSession session)
    {
        if (now.Search.Criterion is { } criterion)
        {
            CheckCriterion(before, criterion, session);
        }

        // In format 1, false meant the same as unset, and the lab's settings file may still say it.
        var isOldDefault = session.Journal.BeganInFormat1 && !before.Budget.MeasureNoiseStep && !now.Budget.MeasureNoiseStep;
        var budget = isOldDefault ? before.Budget with { MeasureNoiseStep = false } : before.Budget;
        var newBudget = isOldDefault ? now.Budget with { MeasureNoiseStep = false } : now.Budget;
        var search = now.Search with
        {
            Criterion = before.Search.Criterion,
            LockTimeout = before.Search.LockTimeout,
            StartDb = before.Search.StartDb,
        };
        if ((before.Signal, before.Model, budget, InFull(before.Search)) != (now.Signal, now.Model, newBudget, InFull(search)))
        {
            throw new InputException(
                "A resumed session must keep its Signal, Search, Model and Budget settings, or its points would not belong together.",
                "Change only how the rack is reached, or start a new run.");
        }
    }

    /// <summary>A default and the same value written out are one setting. The time limit may change.</summary>
    static SearchSettings InFull(SearchSettings search) =>
        search with { UncertaintyDb = search.UncertaintyDbFor(search.Criterion ?? Criterion.Ber), TimeLimit = default };

    /// <summary>Where the settings gave no criterion, the receiver's outputs chose one, and the searches show which.</summary>
    public static void CheckCriterion(BenchSettings before, Criterion now, StoredSession session)
    {
        var chosen = session.Record.Searches.Where(search => session.Journal.Header.Plan.Jobs[search.Started.Job].Criterion is null)
            .Select(search => search.SetUp.SetUp.Criterion ?? Criterion.Ber).FirstOrDefault();
        if ((before.Search.Criterion ?? chosen) is { } was && was != now)
        {
            throw new InputException(
                $"The session was measured by the criterion '{was}', and points by '{now}' would not belong with it.",
                "Keep Search:Criterion and the receiver's commands as they were, or start a new run.");
        }
    }

    /// <summary>Some of the rack's settings say what its readings mean. They can be corrected only until a point has a figure.</summary>
    public static void CheckRackSettings(RackSettings before, RackSettings now, RunRecord record)
    {
        var setUps = record.Points.Values.Where(point => point.Fit is not null).Select(point => point.SetUp).ToList();
        if (setUps.Count == 0)
        {
            return;
        }

        // What the meter found may be written in, so that it need not be found again.
        var holds = Resolved(now, Role.EchoSimulator)?.HeldLevel;
        if (holds != Resolved(before, Role.EchoSimulator)?.HeldLevel
            && setUps.Select(setUp => setUp.Holds).FirstOrDefault(held => held is not null && held != holds) is { } other)
        {
            throw Changed(Role.EchoSimulator, "Holds", other.Keyword());
        }

        Keep(Role.PowerMeter, "NoiseBandwidthMHz", meter => meter.NoiseBandwidthMHz);
        Keep(Role.Receiver, "BerResult", receiver => receiver.BerResult);
        Keep(Role.Receiver, "Commands:Ber", receiver => receiver.Commands.Ber);
        Keep(Role.Receiver, "Commands:Counts", receiver => receiver.Commands.Counts);
        Keep(Role.Receiver, "Commands:Packets", receiver => receiver.Commands.Packets);
        Keep(Role.Receiver, "Scale", receiver => receiver.Scale);
        Keep(Role.PowerMeter, "Scale", meter => meter.Scale);
        Keep(Role.Receiver, "Prints", receiver => receiver.Prints ?? ProgramOutput.Packets);
        if (setUps.Exists(setUp => setUp.Rate.Criterion.CountsFailures))
        {
            Keep(Role.Receiver, "Commands:Failures", receiver => receiver.Commands.Failures);
            Keep(Role.Receiver, "Replies:Failures", receiver => receiver.Replies.Failures);
        }

        void Keep(Role role, string key, Func<InstrumentSettings, object?> valueOf)
        {
            if ((Resolved(before, role), Resolved(now, role)) is ({ } was, { } wanted) && !Equals(valueOf(was), valueOf(wanted)))
            {
                throw Changed(role, key, valueOf(was) is { } value ? PlainText.Quote(Scalars.Format(value)) : "no value");
            }
        }
    }

    /// <summary>A session's figures belong to one set of instruments. Only their addresses may change.</summary>
    public static InputException? DifferentInstrument(IReadOnlyList<InstrumentInfo> before, IReadOnlyList<InstrumentInfo> now) => (
        from role in Enum.GetValues<Role>()
        let was = Describe(before, role)
        let found = Describe(now, role)
        where before.Count > 0 && was != found
        select new InputException(
            $"The session was measured with another {role}.\n  was:   {was}\n  is:    {found}",
            "Connect the same instrument again, or start a new run.")).FirstOrDefault();

    static string Describe(IReadOnlyList<InstrumentInfo> instruments, Role role) =>
        instruments.FirstOrDefault(instrument => instrument.Id.Role == role) is { } info
            ? $"{PlainText.Clean(info.Identity)} ({info.Id.Driver})"
            : "none";

    static InstrumentSettings? Resolved(RackSettings rack, Role role) =>
        rack.Filled().Where(at => at.Role == role).Select(at => Catalogue.Resolve(role, at.Settings)).FirstOrDefault();

    static InputException Changed(Role role, string key, string was) => new(
        $"Rack:{role}:{key}: The session's points were measured with {was}, and points with another value would not belong with them.",
        "Leave this setting as it was. If it was wrong, so are those points: start a new run.");
}
