namespace Bench.Reports;

/// <summary>The report's symbols, for a reader who was not there.</summary>
internal static class Terms
{
    static readonly (string Symbol, string Index)[] Subscripted =
        [("END", "total"), ("END", "direct"), ("C/N", "REF"), ("BER", "REF"), ("PER", "REF")];

    public static Html List(IReadOnlyCollection<Criterion> criteria) => Html.Definitions(
        "terms",
        ("END_total", "Equivalent noise degradation: the extra C/N that the receiver needs with the echoes, counting all paths."),
        ("END_direct", "The same, counting only the direct path. It is less than END_total by 10 log(1 + ΣP)."),
        ("ENF", "Equivalent noise floor: the noise that would degrade reception as much as the echoes do. It is M + R."),
        ("M, R", "An echo's real noise (intersymbol interference) and its virtual noise (the loss from an uneven frequency response)."),
        ("A0, A1", "The added noise that brings the receiver to the threshold, without the echoes and with them."),
        ("P", "An echo's power. All powers are relative to the direct path."),
        ("BER_REF", Threshold(criteria, CriterionKind.Ber, "a bit error ratio of {0} after the Viterbi decoder")),
        ("PER_REF", Threshold(criteria, CriterionKind.Per, "a packet error ratio of {0}, counting missing and wrong packets")),
        ("The picture's threshold", PictureThreshold(criteria)),
        ("C/N_REF", "The carrier-to-noise ratio at the threshold with no echo."),
        ("The model", "Poole's rule for M and R. Where the points leave its line, the receiver differs from that rule."),
        ("±", "The half-width of a 95 % interval."));

    /// <summary>Sets the symbols' subscripts, which are written after an underscore, between a pair of marks.</summary>
    public static string Subscript(string text, string open, string close) => !text.Contains('_') ? text : Subscripted.Aggregate(
        text,
        (done, term) => done.Replace($"{term.Symbol}_{term.Index}", term.Symbol + open + term.Index + close, StringComparison.Ordinal));

    static string? PictureThreshold(IEnumerable<Criterion> criteria)
    {
        var meanings = criteria.Where(criterion => criterion.CountsFailures).Select(criterion => criterion.Description).ToList();
        return meanings.Count == 0
            ? null
            : $"The threshold of reception by visible failures: {string.Join(", or ", meanings)}. It is not the threshold by BER.";
    }

    static string? Threshold(IEnumerable<Criterion> criteria, CriterionKind kind, string meaning)
    {
        var values = criteria.Where(criterion => criterion.Kind == kind).Select(criterion => Show.Scientific(criterion.Reference)).ToList();
        return values.Count == 0
            ? null
            : $"The threshold of reception: {meaning.Replace("{0}", string.Join(" or ", values), StringComparison.Ordinal)}.";
    }
}
