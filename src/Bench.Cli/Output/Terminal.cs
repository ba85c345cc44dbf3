using System.Text.Json;
using System.Text.Json.Nodes;
using Bench.Sessions;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Bench.Cli;

/// <summary>
/// The user's screen and keyboard. Results go to standard output; progress, notes and errors go to standard error.
/// No text is read as markup, and none can carry a terminal escape.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, Lazy<TextReader> input, bool interactive)
{
    const int RedirectedWidth = 400;
    const int LongestStatus = 79;

    Task<string?>? pendingLine;
    bool statusIsShown;

    /// <summary>Standard output, for JSON and CSV.</summary>
    public TextWriter Output => output;

    public TextWriter Errors => errors;

    /// <summary>Whether a person is watching, so that colour and a line that rewrites itself are of use.</summary>
    public bool Interactive => interactive;

    /// <summary>The columns that the window has. Whoever knows the window keeps this up to date.</summary>
    public int Width { get; set; } = 80;

    /// <summary>Gives the next key that was pressed, or null, without waiting. It is null itself where the input is no terminal.</summary>
    public Func<ConsoleKey?>? ReadKey { get; init; }

    /// <summary>Whether the operator is being asked, and so has the status line.</summary>
    public bool IsAsking { get; set; }

    // A line that reaches the last column wraps, and a carriage return then no longer finds its start.
    int StatusWidth => Math.Clamp(Width - 1, 1, LongestStatus);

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
        errors.Write($"\r{text.PadRight(LongestStatus)[..StatusWidth]}\r");
        statusIsShown = text != "";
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

    public void Line(string text = "")
    {
        ClearStatus();
        output.WriteLine(Messages.Printable(text));
    }

    /// <summary>A line that stands out, where the terminal can show it.</summary>
    public void Headline(string text)
    {
        if (interactive)
        {
            Screen.Write(new Text(Messages.Printable(text) + "\n", new Style(decoration: Decoration.Bold)));
        }
        else
        {
            Line(text);
        }
    }

    /// <summary>A table. The columns from <paramref name="textColumns"/> on hold numbers, and are set to the right.</summary>
    public void Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<string>> rows, int textColumns = 1)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (i, heading) in headings.Index())
        {
            table.AddColumn(new TableColumn(new Text(heading, new Style(decoration: Decoration.Underline)))
            {
                Alignment = i < textColumns ? Justify.Left : Justify.Right,
                Padding = new Padding(0, 0, 2, 0),
            });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(IRenderable (cell) => new Text(Messages.Printable(cell))));
        }

        Screen.Write(table);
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
        errors.WriteLine(Messages.Printable(text));
    }

    public void Warning(string text) => Note($"warning: {text}");

    public void Error(string text) => Note($"error: {text}");

    public void Show(Message message) =>
        Note(message.Level == MessageLevel.Note ? message.Text : $"{message.Level.Keyword()}: {message.Text}");

    void Json(Action<Utf8JsonWriter> write)
    {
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
            Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = interactive ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!interactive)
        {
            screen.Profile.Width = RedirectedWidth;
        }

        return screen;
    }
}
