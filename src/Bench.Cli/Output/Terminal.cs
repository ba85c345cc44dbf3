using System.Text.Json;
using System.Text.Json.Nodes;
using Bench.Sessions;
using Spectre.Console;

namespace Bench.Cli;

/// <summary>
/// The user's screen and keyboard. Results go to standard output; progress, notes and errors go to standard error.
/// No text is read as markup, and none can carry a terminal escape.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, Lazy<TextReader> input, bool interactive)
{
    const int LongestStatus = 79;

    Task<string?>? pendingLine;
    bool statusIsShown;

    /// <summary>Standard output, for JSON and CSV.</summary>
    public TextWriter Output => output;

    /// <summary>Standard error, with the status line erased.</summary>
    public TextWriter Errors
    {
        get
        {
            ClearStatus();
            return errors;
        }
    }

    /// <summary>Whether a person is watching, so that colour and a line that rewrites itself are of use.</summary>
    public bool Interactive => interactive;

    /// <summary>The columns that the window has. Whoever knows the window keeps this up to date.</summary>
    public int Width { get; set; } = 80;

    /// <summary>Gives the next key that was pressed, or null, without waiting. It is null itself where the input is no terminal.</summary>
    public Func<ConsoleKey?>? ReadKey { get; init; }

    /// <summary>Whether the operator is being asked, and so has the status line.</summary>
    public bool IsAsking { get; set; }

    /// <summary>Whether standard output is fitted to the window. A file or a pipe gets whole lines, for scripts to search.</summary>
    public bool FitsOutput { get; init; }

    /// <summary>The same for standard error.</summary>
    public bool FitsErrors { get; init; }

    // A line that reaches the last column wraps in some consoles, and a carriage return then no longer finds its start.
    int UsableWidth => Math.Max(1, Width - 1);

    int OutputWidth => FitsOutput ? UsableWidth : int.MaxValue;

    IAnsiConsole Screen => field ??= CreateScreen();

    /// <summary>The next line that is typed, or null at the end of the input.</summary>
    public async Task<string?> ReadLineAsync(CancellationToken ct)
    {
        // A console's read cannot be cancelled, so it is left waiting, and serves the next call.
        var line = await (pendingLine ??= Task.Run(input.Value.ReadLine, CancellationToken.None)).WaitAsync(ct);
        pendingLine = null;
        return line;
    }

    /// <summary>Shows the one line that rewrites itself. Any other line erases it.</summary>
    public void ShowStatus(string text)
    {
        var width = Math.Min(UsableWidth, LongestStatus);
        var wholeWords = Messages.Printable(WordWrap.Lines(text, width)[0]);
        errors.Write($"\r{wholeWords.PadRight(width)[..width]}\r");
        statusIsShown = text != "";
    }

    /// <summary>Tells a person who is waiting what is being done.</summary>
    public void ShowActivity(string text)
    {
        if (interactive)
        {
            ShowStatus($"{text}...");
        }
    }

    public void ClearStatus()
    {
        if (statusIsShown)
        {
            ShowStatus("");
        }
    }

    /// <summary>Leaves the status line on the screen, and goes on below it.</summary>
    public void KeepStatus()
    {
        errors.Write(statusIsShown ? errors.NewLine : "");
        statusIsShown = false;
    }

    public void Line(string text = "") => WriteLines(Wrapped(text, OutputWidth), Decoration.None);

    /// <summary>A line that stands out, where the terminal can show it.</summary>
    public void Headline(string text) => WriteLines(Wrapped(text, OutputWidth), Decoration.Bold);

    /// <summary>A table. The columns from <paramref name="textColumns"/> on contain numbers, and are set to the right.</summary>
    public void Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1)
    {
        var cells = rows.Select(row => row.Select(PlainText.Clean).ToArray());
        Write(new(headings, [.. headings.Select((_, column) => column < textColumns)], [.. cells]));
    }

    /// <summary>A table of those columns that have a cell. Optional ones are left out until it fits.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="mayFold">How many of the first columns may move to a line of their own before an optional one is left out.</param>
    public void Table<TRow>(IEnumerable<Column<TRow>> columns, IReadOnlyList<TRow> rows, int mayFold = 0)
    {
        var shown = columns.Where(column => rows.Any(row => column.Cell(row) is not null)).ToList();
        TextTable Build() => new(
            shown.ConvertAll(column => column.Heading),
            shown.ConvertAll(column => column.IsText),
            [.. rows.Select(row => shown.Select(column => PlainText.Clean(column.Cell(row) ?? "")).ToArray())]);

        var table = Build();
        while (table.ColumnsToFold(OutputWidth) > mayFold && shown.FindLastIndex(column => column.IsOptional) is >= 0 and var optional)
        {
            shown.RemoveAt(optional);
            table = Build();
        }

        Write(table);
    }

    /// <summary>The one object of <c>--json</c>. It is all ASCII, so that no shell's code page can spoil it.</summary>
    public void Json(JsonNode json) => Json(writer => json.WriteTo(writer));

    /// <summary>The same for a table and its summary.</summary>
    public void Json(string name, OutputTable table, JsonObject summary) => Json(writer =>
    {
        writer.WriteStartObject();
        writer.WritePropertyName(name);
        JsonOutput.Write(writer, table);
        writer.WritePropertyName("summary");
        summary.WriteTo(writer);
        writer.WriteEndObject();
    });

    public void Note(string text)
    {
        ClearStatus();
        errors.WriteLine(Joined(Wrapped(text, FitsErrors ? UsableWidth : int.MaxValue)));
    }

    public void Warning(string text) => Note($"warning: {text}");

    public void Error(string text) => Note($"error: {text}");

    public void Show(Message message) =>
        Note(message.Level == MessageLevel.Note ? message.Text : $"{message.Level.Keyword()}: {message.Text}");

    static IEnumerable<string> Wrapped(string text, int width) =>
        text.ReplaceLineEndings("\n").Split('\n').SelectMany(paragraph => WordWrap.Hanging(PlainText.Clean(paragraph), width));

    // A no-break space has done its work once the lines are broken.
    static string Joined(IEnumerable<string> lines) => Messages.Printable(string.Join('\n', lines));

    void Write(TextTable table)
    {
        var (heading, body) = table.LayOut(OutputWidth);
        WriteLines(heading, Decoration.Bold);
        if (body.Count > 0)
        {
            WriteLines(body, Decoration.None);
        }
    }

    void WriteLines(IEnumerable<string> lines, Decoration decoration)
    {
        ClearStatus();
        if (interactive && decoration != Decoration.None)
        {
            Screen.Write(new Text(Joined(lines) + "\n", new Style(decoration: decoration)));
        }
        else
        {
            output.WriteLine(Joined(lines).ReplaceLineEndings(output.NewLine));
        }
    }

    void Json(Action<Utf8JsonWriter> write)
    {
        ClearStatus();
        using (var writer = new Utf8JsonWriter(new AsciiSink(output), new() { Indented = true, NewLine = "\n" }))
        {
            write(writer);
        }

        output.WriteLine();
    }

    IAnsiConsole CreateScreen()
    {
        var screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });

        // The lines are broken already.
        screen.Profile.Width = short.MaxValue;
        return screen;
    }
}
