using static System.FormattableString;

namespace Bench.Sessions;

/// <summary>What reading a plan needs from its caller.</summary>
/// <param name="Signal">The signal, as far as the plan does not give it.</param>
/// <param name="CountPoints">How many points a job measures. It throws an <see cref="InputException"/> for an unknown procedure.</param>
/// <param name="Validate">Throws an <see cref="InputException"/> for a job that cannot be run.</param>
/// <param name="Note">Receives a message for each assumption.</param>
internal sealed record PlanContext(Signal Signal, Func<Job, int> CountPoints, Action<Job> Validate, Action<string> Note);

/// <summary>Reads a plan, and expands its steps and sweeps into jobs.</summary>
internal sealed class PlanFile
{
    /// <summary>The newest format that can be read.</summary>
    public const int Format = 1;

    public const int MostPoints = 50_000;

    readonly PlanDocument plan;
    readonly string directory;
    readonly PlanContext context;
    readonly Dictionary<string, EchoProfile> profiles = [];
    long points;

    PlanFile(PlanDocument plan, string directory, PlanContext context) =>
        (this.plan, this.directory, this.context) = (plan, directory, context);

    public static Plan Read(string path, PlanContext context) =>
        Parse(TextFile.Read(path, context.Note), path, Path.GetDirectoryName(Path.GetFullPath(path))!, context);

    /// <summary>Reads a plan's text. Its echo lists are looked for from <paramref name="directory"/>.</summary>
    public static Plan Parse(string json, string source, string directory, PlanContext context)
    {
        var root = JsonText.Parse(json, source);
        CheckFormat(root);
        if (root.Members.All(member => Names.Nearest(member.Key, ["steps", "procedure"]) is null))
        {
            throw new InputException($"{source} has no 'steps', so it is not a plan.", "Add them. A settings file goes after --config.");
        }

        RefuseEmptyLists(root);
        RefuseKeysOf<PlanStep, PlanDocument>(root, "a step", "Move it into each step that needs it, under \"steps\".");
        var plan = Binder.Bind<PlanDocument>(root);
        var name = string.IsNullOrWhiteSpace(plan.Name) ? Path.GetFileNameWithoutExtension(source) : plan.Name.Trim();
        return new(name, new PlanFile(plan, directory, context).Expand(), plan.Device?.Trim(), plan.Notes?.Trim())
        {
            LimitsNote = plan.LimitsNote?.Trim(),
        };
    }

    // Before the keys are looked at: a newer format's would be reported as misspelt.
    static void CheckFormat(SectionNode root)
    {
        if (root["format"] is ValueNode { Text: { } text } format && !(Numbers.TryParse(text, out var version) && version == Format))
        {
            throw new InputException(
                Invariant($"{format.Place}: The plan's format is {PlainText.Quote(text)}, and this Bench reads format {Format}."),
                Invariant($"Use a newer Bench, or write \"format\": {Format}."));
        }
    }

    // A sweep over nothing would silently drop its step.
    static void RefuseEmptyLists(SectionNode section)
    {
        string[] lists = ["steps", "mode", "frequencyMHz", "levelDbm", "criterion", "echoes", "delays"];
        foreach (var key in lists)
        {
            if (section[key] is ListNode { Items: [] } or ValueNode { Text: "" } or SectionNode { Members: [] })
            {
                throw new InputException($"{section[key]!.Place}: '{key}' is empty.", "Give it at least one item.");
            }
        }
    }

    static void RefuseKeysOf<TOther, TOwn>(SectionNode section, string owner, string remedy)
    {
        if (section.Members.FirstOrDefault(member => Has(typeof(TOther), member) && !Has(typeof(TOwn), member)) is { } stray)
        {
            throw new InputException($"{stray.Place}: {PlainText.Quote(stray.Key)} is a key of {owner}.", remedy);
        }

        static bool Has(Type type, Member member) => Binder.KeysOf(type).Any(key => Spelling.Same(key.Name, member.Key));
    }

    // A new signal or criterion costs a calibration and a reference, so the jobs of each are run together, in the order of their steps.
    List<Job> Expand()
    {
        if (plan.Steps.Count > MostPoints)
        {
            throw TooManyPoints(plan.Steps[MostPoints], Invariant($"step {MostPoints + 1}"));
        }

        return [.. plan.Steps.SelectMany(JobsOf).GroupBy(job => (job.Signal, job.Criterion)).SelectMany(jobs => jobs)];
    }

    IEnumerable<Job> JobsOf(Node node, int index)
    {
        var label = Invariant($"step {index + 1}");
        var section = node as SectionNode
            ?? throw new InputException($"{node.Place}: {label} is not an object.", "Write it as { \"procedure\": \"end\" }.");
        RefuseEmptyLists(section);
        RefuseKeysOf<PlanDocument, PlanStep>(section, "the whole plan", "Move it out of the step, or make it a // comment.");
        var step = Binder.Bind<PlanStep>(section, path: label);

        // Every procedure has points with no options, so a plain job that has none is the fault of the name.
        var plain = new Job(step.Procedure.Trim().ToLowerInvariant(), context.Signal);
        InputException.Within($"{section["procedure"]!.Place}: {label}", () => context.CountPoints(plain));

        List<Job> once = [];
        foreach (var job in Sweep(step, plain, label))
        {
            points += (long)step.Repeats * InputException.Within($"{node.Place}: {label}", () => Math.Max(1, context.CountPoints(job)));
            if (points > MostPoints)
            {
                throw TooManyPoints(node, label);
            }

            once.Add(job);
        }

        InputException.Within($"{node.Place}: {label}", () => once.ForEach(context.Validate));
        return Enumerable.Repeat(once, step.Repeats).SelectMany(jobs => jobs);
    }

    IEnumerable<Job> Sweep(PlanStep step, Job plain, string label)
    {
        var echoes = step.Echoes?.Select(item => (EchoProfile?)Resolve(item, label)).ToList() ?? [null];
        IReadOnlyList<Criterion?>? criteria = step.Criterion ?? plan.Criterion;
        return
            from mode in step.Mode ?? plan.Mode ?? [plain.Signal.Mode]
            from frequency in step.FrequencyMHz ?? plan.FrequencyMHz ?? [plain.Signal.FrequencyMHz]
            from level in step.LevelDbm ?? plan.LevelDbm ?? [plain.Signal.Level.Value]
            from criterion in criteria ?? [null]
            from profile in echoes
            select plain with
            {
                Signal = new(mode, frequency, new(level)),
                Criterion = criterion,
                Echoes = profile,
                Delays = step.Delays,
                End = step.End,
                Points = step.Points,
                MaxEnd = step.Limits.MaxEnd,
                MaxCn = step.Limits.MaxCn,
                Acquire = step.Limits.Acquire,
            };
    }

    static InputException TooManyPoints(Node step, string label) => new(
        Invariant($"{step.Place}: {label} takes the plan past the limit of {MostPoints} points."),
        "Use fewer values or repeats, or split the plan.");

    EchoProfile Resolve(Node item, string label) => InputException.Within($"{item.Place}: {label}", () => Resolve(item));

    EchoProfile Resolve(Node item)
    {
        if (item is not ValueNode { Text: { } name })
        {
            throw new InputException(
                "This is not an echo profile.", "Give a name, a file, or echoes in one text: \"5us:-9dB 14us:-22dB\".");
        }

        if (!profiles.TryGetValue(name, out var profile))
        {
            profile = EchoSource.Resolve(name, directory, context.Note);
            profiles[name] = profile;
        }

        return profile;
    }
}
