using Bench.Reports;

namespace Bench.Cli;

/// <summary>A fitted model on the terminal: its parameters beside the article's, and then its residuals.</summary>
internal static class FitView
{
    const int MostResiduals = 30;

    public static void Write(Terminal terminal, ModelFit fit)
    {
        var receiver = fit.Receiver;
        if (receiver.Simulated)
        {
            terminal.Headline("SIMULATED rack: these figures describe no real receiver.");
        }

        terminal.Headline($"The echo model of {PlainText.Clean(receiver.Device ?? "an unnamed receiver")} in {receiver.Model.Mode}");
        terminal.Line($"Criterion: {receiver.Criterion.Description}");
        terminal.Line();
        WriteParameters(terminal, fit);
        terminal.Line();
        WriteResiduals(terminal, fit);
        terminal.Line();
        terminal.Line("± is the 95 % uncertainty. A residual is the measured ENF over the fitted one.");
    }

    public static void WriteParameters(Terminal terminal, ModelFit fit)
    {
        terminal.Table(
            ["Parameter", "This receiver", "The article", ""],
            FitText.Parameters(fit.Receiver).Select(row => new[] { row.Name, row.Fitted, row.Article, row.Remark ?? "" }),
            textColumns: 4);
        terminal.Line(FitText.Agreement(fit));
    }

    static void WriteResiduals(Terminal terminal, ModelFit fit)
    {
        var shown = FitText.Worst(fit, MostResiduals);
        var severalSessions = fit.Receiver.Sessions.Count > 1;
        terminal.Table(
            ["Point", "Echoes", "ENF", "Fitted", "Residual dB"],
            shown.Select(point => new[]
            {
                (severalSessions ? $"{point.Session}: " : "") + Numbers.Format(point.Point),
                point.Echoes.Name,
                Show.Power(point.Enf),
                Show.Power(point.FittedEnf),
                Show.Number(point.ResidualDb, "+0.00;-0.00;0.00") ?? "",
            }),
            textColumns: 2);
        if (shown.Count < fit.Residuals.Count)
        {
            terminal.Line($"These are the {MostResiduals} points furthest from the fit. --json gives all {fit.Residuals.Count}.");
        }
    }
}
