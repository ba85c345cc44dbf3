using Bench.Reports;

namespace Bench.Cli;

/// <summary>The model's inputs in words.</summary>
internal static class ReceiverText
{
    /// <summary>The inputs that are the same in every mode.</summary>
    public static string Rules(this ModelledReceiver receiver) => string.Join(", ", new[]
    {
        $"{receiver.Model.Isi.Keyword()} ISI rule",
        receiver.Model.SyncOffset.Microseconds == 0 ? null : $"sync offset {Microseconds(receiver.Model.SyncOffset)} µs",
        receiver.Model.RPerP == new EchoModel(receiver.Model.Mode).RPerP ? null : $"R/P {Show.Power(receiver.Model.RPerP)}",
        receiver.Model.PastLimitNoise == 1 ? null : $"noise past the limit {Show.Power(receiver.Model.PastLimitNoise)}",
        receiver.Model.EqualiserOrder is { } order ? $"equaliser order {Show.Power(order)}" : null,
        receiver.SystemNoise is { } noise ? $"system noise {Numbers.Format(noise.Value, "0.##")} dBc" : null,
    }.OfType<string>());

    /// <summary>All of the inputs, on a few lines.</summary>
    public static string Description(this ModelledReceiver receiver)
    {
        var model = receiver.Model;
        var fitted = receiver.Fitted is { Criterion: var criterion }
            ? $"The fitted model of {PlainText.Clean(model.Name ?? "")}, for {criterion.Description}\n"
            : "";
        return $"{fitted}Mode {model.Mode}: guard {Microseconds(model.Mode.GuardTime)} µs, "
            + $"equaliser limit {Microseconds(model.EqualiserLimit)} µs\n"
            + $"C/N_REF {model.CnRef} ({receiver.OriginOfCnRef()}), {receiver.Rules()}";
    }

    public static string PlaceOf(this ModelledReceiver receiver, Delay delay) => receiver.RegionOf(delay) switch
    {
        DelayRegion.PreEcho => "pre-echo",
        DelayRegion.InsideGuard => "inside the guard",
        DelayRegion.BeyondGuard => "beyond the guard",
        _ => "past the equaliser limit",
    };

    public static string Microseconds(Delay delay) => Numbers.Format(delay.Microseconds, "0.##");

    static string OriginOfCnRef(this ModelledReceiver receiver) => receiver switch
    {
        { Fitted: not null } when !receiver.Replaced.Contains(ModelParameter.CnRef) => "fitted",
        { CnRefIsGiven: true } => "given",
        _ => receiver.Model.CnRef == receiver.Model.Mode.DefaultCnRef ? "the mode's default" : "assumed",
    };
}
