namespace Bench.Reports;

/// <summary>The set-up and the method in a few sentences, for a customer. It says only what these sessions did.</summary>
internal static class Method
{
    public const string Heading = "Set-up and method";

    const int MostProfilesListed = 24;

    public static Html Of(IReadOnlyList<Source> sources)
    {
        var points = sources.SelectMany(source => source.Points).ToList();
        var criteria = points.Select(point => point.Criterion.Description).Distinct().ToList();
        string?[] method =
        [
            criteria.Count == 0 ? null : $"The threshold of reception was defined as {string.Join(", or as ", criteria)}.",
            .. points.Select(Procedure).Distinct(),
            points.Exists(point => Limit.Of(point.Row).Count > 0) ? Limit.Rule : null,
        ];
        return Html.Join(Paragraph(Source.Pooled(sources, SetUp)), Paragraph(method), Profiles(points));
    }

    static Html Paragraph(IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? Html.Of($"<p class=\"method\">{text}</p>") : Html.Empty;

    static IEnumerable<string> SetUp(Source source)
    {
        var session = source.Session;
        if (session.ReadingsFile is { } file)
        {
            yield return $"The results were calculated from the readings in {file}. Bench did not take them, and did not check the rack.";
        }

        if (session.Instruments.Count == 0)
        {
            yield break;
        }

        var usesEchoes = source.Points.Any(point => point.HasEchoes);
        yield return SoftwareRack.Remark(session)
            ?? $"A modulator sent a DVB-T signal to the receiver{(usesEchoes ? " through an echo simulator" : "")}, "
            + "and noise of a known relative level was added to it.";
        if (source.Points.Any(point => point.Row.CnRefSource == CnRefSource.Meter))
        {
            yield return "The C/N was calculated from a power meter's readings of the signal and of the noise.";
        }

        if (session.Instruments.Any(instrument => instrument.IsManual))
        {
            yield return "The operator set or read the instruments marked as manual.";
        }
    }

    static string? Procedure(SourcePoint point) => point.Row.Procedure switch
    {
        ProcedureName.CnRef => "C/N_REF is the C/N at that threshold with no echo.",
        ProcedureName.EchoNoise => "To find the noise of one echo, the added noise was reduced in steps, "
            + "and at each step the echo was raised to the threshold.",
        ProcedureName.EchoPair => "For a pair of echoes, one was set in steps, and the other was raised to the threshold.",
        ProcedureName.Tolerance or ProcedureName.Characterise when point.Result.Knob == Knob.EchoLevel =>
            "For the echo tolerance, one echo was raised to the threshold with no added noise.",
        _ when point.Result.Knob == Knob.Attenuation =>
            "The noise was adjusted to the threshold without the echoes, and again with them. "
            + "The equivalent noise degradation (END) is the difference between those two C/Ns.",
        _ => null,
    };

    /// <summary>Every profile that was measured. Those whose names give their echoes are listed only beside a few others.</summary>
    static Html Profiles(List<SourcePoint> points)
    {
        var measured = points.Where(point => Headline.IsEnd(point) || Headline.IsWholeProfile(point))
            .DistinctBy(point => (point.Echoes.Name, point.Paths)).Select(point => point.Echoes)
            .Where(echoes => echoes != EchoProfile.None).ToList();
        if (measured.Count > MostProfilesListed || measured.TrueForAll(IsNamedByItsEchoes))
        {
            measured.RemoveAll(IsNamedByItsEchoes);
        }

        return new Table<EchoProfile>(measured)
            .Column("Echo profile", null, echoes => Html.Of($"{Show.Echoes(echoes)}{Keyword(echoes)}"), Layout.Words)
            .Column("Echoes, relative to the direct path", null, Listed, Layout.Words)
            .ToHtml();
    }

    static bool IsNamedByItsEchoes(EchoProfile echoes) => Show.Echoes(echoes) == Show.Paths(echoes);

    static Html Listed(EchoProfile echoes) => echoes.Echoes.Count > 0 ? Show.Paths(echoes) : "not given";

    /// <summary>The name in plans and in <c>results.csv</c>, where the report uses another.</summary>
    static string? Keyword(EchoProfile echoes) =>
        BuiltInEchoes.Find(echoes.Name) is not null && Show.Echoes(echoes) != echoes.Name ? $" ({echoes.Name})" : null;
}
