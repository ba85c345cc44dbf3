using System.Text;
using Bench.Core;
using Bench.Visa;

namespace Bench.Drivers;

/// <summary>The prompts of a rack's manual instruments. Each one has the settings that are due, and then the reading, if any.</summary>
sealed class OperatorDialogue
{
    const int MostTries = 10;
    const string TakeBack = "u";

    readonly ITransport exchanges;

    // In the order of their last change, so that RF goes off before a new signal is set, and on after it.
    readonly List<ManualSetting> settings = [];
    (string Instructions, WindowQuestion Question)? openWindow;
    bool hasExplainedTakingBack;

    public OperatorDialogue(RackServices services) => exchanges = services.Intercept(
        ResourceName.Parse("OPERATOR"), () => new OperatorTransport(services.Operator, services.Clock, () => openWindow));

    public bool DefersSettings { get; set; }

    public bool MayTakeBack { get; set; }

    public Task SetAsync(InstrumentId who, IEnumerable<(ManualSetting Setting, string Instruction)> changes, CancellationToken ct)
    {
        foreach (var (setting, instruction) in changes.Where(change => change.Instruction != change.Setting.Wanted))
        {
            setting.Wanted = instruction;
            settings.Remove(setting);
            settings.Add(setting);
        }

        return DefersSettings ? Task.CompletedTask : ApplyAsync(who, who.Role, ct);
    }

    public async Task ApplyAsync(InstrumentId who, Role reader, CancellationToken ct)
    {
        if (settings.Exists(setting => setting.IsDueFor(reader)))
        {
            await AskAsync(who, reader, "Then press Enter.", null, answer => answer, ct);
        }
    }

    public Task<T> ReadAsync<T>(InstrumentId who, string question, Func<string, T> read, CancellationToken ct) =>
        AskAsync(who, who.Role, $"{who.Role}: {question}", null, read, ct);

    public Task<FailureSample> WatchAsync(InstrumentId who, WindowQuestion window, CancellationToken ct) =>
        AskAsync(who, who.Role, $"{who.Role}: {window.Text}", window, window.Read, ct);

    /// <summary>Asks until <paramref name="read"/> takes the answer, and gives its reason each time that it does not.</summary>
    async Task<T> AskAsync<T>(
        InstrumentId who, Role reader, string question, WindowQuestion? window, Func<string, T> read, CancellationToken ct)
    {
        var due = settings.FindAll(setting => setting.IsDueFor(reader));
        var instructions = string.Concat(due.Select(setting => $"{setting.Role}: {setting.Wanted}\n"));

        // Until a valid answer comes, the operator may have made these settings or not.
        due.ForEach(setting => (setting.Confirmed, setting.WasAsked) = (null, true));
        var preface = MayTakeBack && !hasExplainedTakingBack ? $"(To correct your last entry, type {TakeBack}.)\n" : "";
        hasExplainedTakingBack |= MayTakeBack;
        for (var tries = 0; tries < MostTries; tries++)
        {
            openWindow = window is null ? null : (instructions.TrimEnd(), window);
            var answer = await ExchangeAsync(who, preface + instructions + question, ct);
            try
            {
                ThrowIfTakenBack(answer);
                var value = read(answer);
                due.ForEach(setting => setting.Confirmed = setting.Wanted);
                return value;
            }
            catch (InputException error)
            {
                preface = $"{error.Cause} {error.Remedy}\n";
            }
        }

        throw new InstrumentException(who, null, $"the operator gave no valid answer to \"{question}\"", preface.TrimEnd());
    }

    void ThrowIfTakenBack(string answer)
    {
        if (answer.ToLowerInvariant() is not (TakeBack or "undo"))
        {
            return;
        }

        if (MayTakeBack)
        {
            throw new EntryTakenBackException();
        }

        throw new InputException(
            "The last entry ended a step, and cannot be taken back.",
            "If it was wrong, press Ctrl+C: 'bench resume' repeats an unfinished point.");
    }

    async Task<string> ExchangeAsync(InstrumentId who, string request, CancellationToken ct)
    {
        var buffer = new byte[256];
        var answer = "";
        try
        {
            await exchanges.WriteAsync(Encoding.Latin1.GetBytes(request), Timeout.InfiniteTimeSpan, ct);
            for (Received piece = default; !piece.End;)
            {
                piece = await exchanges.ReadAsync(buffer, Timeout.InfiniteTimeSpan, ct);
                answer += Encoding.Latin1.GetString(buffer, 0, piece.Count);
            }

            return answer;
        }
        catch (TransportException error)
        {
            throw new InstrumentException(who, null, error.Message, error.Remedy);
        }
    }
}
