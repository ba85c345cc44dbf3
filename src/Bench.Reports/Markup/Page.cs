namespace Bench.Reports;

/// <summary>The frame of a report: its head, its opening, its contents and its sections.</summary>
internal sealed class Page(string title, string subtitle)
{
    const int ReloadSeconds = 5;

    readonly List<(string Heading, Html Body)> sections = [];

    /// <summary>Says that the results are not a measurement. It stands beside each heading and on each printed sheet.</summary>
    public string? Stamp { get; init; }

    /// <summary>The report's number, which stands on each printed sheet.</summary>
    public string? Number { get; init; }

    public bool Reloads { get; init; }

    public required Html Opening { get; init; }

    /// <summary>Adds a section, unless it is empty.</summary>
    public void Add(string heading, Html body)
    {
        if (!body.IsEmpty)
        {
            sections.Add((heading, body));
        }
    }

    /// <summary>A heading as an id, or as a file's name.</summary>
    public static string Anchor(string heading) => string.Join('-', string
        .Concat(heading.ToLowerInvariant().Where(c => c != '\'').Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public override string ToString()
    {
        var stamp = Stamp is null ? Html.Empty : Html.Of($"<span class=\"stamp\">{Stamp}</span>");
        return Html.Of($$"""
            <!DOCTYPE html>
            <html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            {{(Reloads ? Html.Of($"<meta http-equiv=\"refresh\" content=\"{ReloadSeconds}\">") : Html.Empty)}}
            <link rel="icon" href="data:,">
            <title>{{title:plain}}{{(Stamp is null ? "" : $" ({Stamp})"):plain}} · {{subtitle:plain}}</title>
            <style>
            {{Html.Trusted(StyleSheet())}}
            @page { @top-right { content: "{{Stamp}}"; } @bottom-left { content: "{{CssText($"{title} · {subtitle}")}}"; } }
            @page { @top-left { content: "{{CssText(Number is null ? "" : $"Report {Number}")}}"; } }
            </style>
            </head>
            <body>
            <header><p class="kicker">Bench · DVB-T echo report {{stamp}}</p>
            <h1>{{title}}</h1><p class="aside">{{subtitle}}</p></header>
            <main>
            {{Opening}}
            <nav>{{Html.Join(sections.Select(section => Html.Of($"<a href=\"#{Anchor(section.Heading)}\">{section.Heading}</a>")))}}</nav>
            {{Html.Join(sections.Select(section => Html.Of(
                $"<section id=\"{Anchor(section.Heading)}\"><h2><span>{section.Heading}</span> {stamp}</h2>\n{section.Body}</section>")))}}
            </main>
            <footer>The model, the method and the numbers of the figures are from R. Poole, “The echo performance of DVB-T receivers”,
            EBU Technical Review No. 288.</footer>
            </body>
            </html>

            """).ToString();
    }

    // HTML's escapes mean nothing in a style sheet, so all but letters and digits go as CSS's own.
    static string CssText(string text) =>
        string.Concat(Chart.Label(text, 110).Select(c => char.IsAsciiLetterOrDigit(c) ? c.ToString() : $"\\{(int)c:x} "));

    static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
