using System.Text.Json;
using System.Text.Json.Nodes;
using static System.FormattableString;
using static Bench.Sessions.OutputTable;

namespace Bench.Sessions;

/// <summary>The file of a receiver's fitted model: one JSON object, which needs no session beside it.</summary>
public static class ModelFile
{
    const int Format = 1;

    /// <summary>The file's content.</summary>
    public static JsonObject ToJson(FittedModel receiver)
    {
        var json = new JsonObject
        {
            ["format"] = Format,
            ["device"] = receiver.Device,
            ["simulated"] = receiver.Simulated,
            ["sessions"] = new JsonArray([.. receiver.Sessions]),
            ["mode"] = receiver.Model.Mode.ToString(),
            ["criterion"] = receiver.Criterion.ToString(),
            ["isi"] = receiver.Model.Isi.Keyword(),
            ["isi_fixed"] = receiver.IsiIsFixed,
        };
        Add(ModelParameter.CnRef, "_db");
        Add(ModelParameter.RPerP);
        Add(ModelParameter.SyncOffset, "_us");
        Add(ModelParameter.EqualiserLimit, "_us");
        json["equaliser_limit_from_us"] = Figure(receiver.LimitRange?.From.Microseconds);
        json["equaliser_limit_to_us"] = Figure(receiver.LimitRange?.To.Microseconds);
        Add(ModelParameter.PastLimitNoise);
        Add(ModelParameter.EqualiserOrder);
        json["not_fixed"] = new JsonArray([.. receiver.NotFixed.Select(KeyOf)]);
        json["describes_receiver"] = receiver.DescribesReceiver;
        json["misfit_db"] = Figure(receiver.Misfit.Value);
        json["correlations"] = ObjectOf(
            from pair in receiver.Correlations
            group (pair.Second, (JsonNode?)Figure(pair.Value)) by pair.First into same
            select (same.Key, (JsonNode?)ObjectOf(same)));
        json["measured"] = new JsonArray([.. receiver.Measured.Select(echo => echo.ToString())]);
        return json;

        void Add(ModelParameter parameter, string unit = "")
        {
            var (value, u95) = receiver.EstimateOf(parameter);
            json[KeyOf(parameter) + unit] = Figure(value);
            json[$"{KeyOf(parameter)}_u95{unit}"] = receiver.Parameters.Contains(parameter) ? Figure(u95) : null;
        }
    }

    /// <summary>The file's content, and after it the fit's residuals and warnings. That can be read as a model too.</summary>
    public static JsonObject ToJson(ModelFit fit)
    {
        var json = ToJson(fit.Receiver);
        json["residuals"] = new JsonArray([.. fit.Residuals.Select(point => new JsonObject
        {
            ["session"] = point.Session,
            ["point"] = point.Point,
            ["echoes"] = point.Echoes.Name,
            ["end_direct_db"] = Figure(point.EndDirectDb?.Value),
            ["enf"] = Figure(point.Enf.Value),
            ["enf_u95"] = Figure(point.Enf.U95),
            ["fitted_enf"] = Figure(point.FittedEnf),
            ["residual_db"] = Figure(point.ResidualDb),
        })]);
        json["warnings"] = new JsonArray([.. fit.Warnings]);
        return json;
    }

    /// <summary>Reads a model's file.</summary>
    /// <exception cref="InputException">There is no such file, or it is not a model that this version can read.</exception>
    public static FittedModel Read(string path)
    {
        const string HowToMake = "Make one with 'bench fit SESSION -o receiver.json'.";
        if (Directory.Exists(path) || Path.GetExtension(path) == Path.GetExtension(Journal.FileName))
        {
            throw new InputException($"{path} is a folder or a session, and not a receiver's model.", HowToMake);
        }

        var root = JsonText.Parse(TextFile.Read(path), path);
        if (root["r_per_p"] is null || root["format"] is not ValueNode { Text: { } text } format)
        {
            throw new InputException($"{path} is not a receiver's model.", HowToMake);
        }

        // Before the keys are looked at: a newer format's would be reported as misspelt.
        if (!Numbers.TryParse(text, out var version) || version != Format)
        {
            throw new InputException(
                Invariant($"{format.Place}: The model's format is {PlainText.Quote(text)}, and this Bench reads format {Format}."),
                "Use a newer Bench.");
        }

        var document = Binder.Bind<ModelDocument>(root.Without("residuals").Without("warnings"));
        return InputException.Within(path, () => ModelOf(document));
    }

    static FittedModel ModelOf(ModelDocument file)
    {
        var model = new EchoModel(file.Mode)
        {
            CnRef = new(file.CnRefDb),
            Isi = file.Isi,
            RPerP = file.RPerP,
            SyncOffset = new(file.SyncOffsetUs),
            EqualiserLimit = new(file.EqualiserLimitUs),
            PastLimitNoise = file.PastLimitNoise,
            EqualiserOrder = file.EqualiserOrder,
        };
        var isSharp = file.EqualiserOrder is null;
        (ModelParameter Parameter, double? U95)[] errors =
        [
            (ModelParameter.CnRef, file.CnRefU95Db),
            (ModelParameter.RPerP, file.RPerPU95),
            (ModelParameter.SyncOffset, file.SyncOffsetU95Us),
            (ModelParameter.PastLimitNoise, file.PastLimitNoiseU95),
            (ModelParameter.EqualiserLimit, isSharp ? null : file.EqualiserLimitU95Us),
            (ModelParameter.EqualiserOrder, isSharp ? null : file.EqualiserOrderU95),
        ];
        return new(model, file.Criterion)
        {
            Device = file.Device,
            Simulated = file.Simulated,
            Sessions = file.Sessions,
            U95 = errors.Where(error => error.U95 is not null).ToDictionary(error => error.Parameter, error => error.U95 ?? 0),
            Correlations = [.. from row in file.Correlations from cell in row.Value select CorrelationOf(row.Key, cell.Key, cell.Value)],
            LimitRange = isSharp ? LimitRangeOf(file) : null,
            NotFixed = file.NotFixed,
            IsiIsFixed = file.IsiFixed,
            DescribesReceiver = file.DescribesReceiver,
            Misfit = new(file.MisfitDb),
            Measured = [.. file.Measured.OrderBy(echo => echo.Delay.Microseconds)],
        };
    }

    static ParameterCorrelation CorrelationOf(ModelParameter first, ModelParameter second, double value) =>
        Math.Abs(value) <= 1 && first != second ? new(first, second, value) : throw new InputException(
            Invariant($"The correlation of {KeyOf(first)} with {KeyOf(second)} cannot be {value}."), "Use an unchanged copy of the file.");

    static (Delay, Delay) LimitRangeOf(ModelDocument file)
    {
        var from = file.EqualiserLimitFromUs ?? Math.Max(0, file.EqualiserLimitUs - file.EqualiserLimitU95Us);
        var to = file.EqualiserLimitToUs ?? file.EqualiserLimitUs + file.EqualiserLimitU95Us;
        return from <= file.EqualiserLimitUs && file.EqualiserLimitUs <= to ? (new(from), new(to)) : throw new InputException(
            "equaliser_limit_us is not between equaliser_limit_from_us and equaliser_limit_to_us.",
            "Use an unchanged copy of the file. To try another limit, give --equaliser-limit.");
    }

    static string KeyOf(ModelParameter parameter) => JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.ToString());

    static JsonObject ObjectOf(IEnumerable<(ModelParameter Key, JsonNode? Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(KeyOf(entry.Key), entry.Value)));
}
