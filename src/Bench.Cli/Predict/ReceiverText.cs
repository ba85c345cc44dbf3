namespace Bench.Cli;

/// <summary>The model's inputs in words.</summary>
internal static class ReceiverText
{
    /// <summary>The inputs that are the same in every mode.</summary>
    public static string Rules(this ModelledReceiver receiver) => string.Join(", ", new[]
    {
        $"{receiver.Model.Isi.Keyword()} ISI rule",
        receiver.Model.SyncOffset.Microseconds == 0 ? null : $"sync offset {receiver.Model.SyncOffset}",
        receiver.SystemNoise is { } noise ? $"system noise {Numbers.Format(noise.Value, "0.##")} dBc" : null,
    }.OfType<string>());

    /// <summary>All of the inputs, on two lines.</summary>
    public static string Description(this ModelledReceiver receiver)
    {
        var model = receiver.Model;
        return $"Mode {model.Mode}: guard {Microseconds(model.Mode.GuardTime)} µs, "
            + $"equaliser limit {Microseconds(model.EqualiserLimit)} µs\n"
            + $"C/N_REF {model.CnRef} ({(receiver.CnRefIsGiven ? "given" : "the mode's default")}), {receiver.Rules()}";
    }

    public static string PlaceOf(this ModelledReceiver receiver, Delay delay) => receiver.RegionOf(delay) switch
    {
        DelayRegion.PreEcho => "pre-echo",
        DelayRegion.InsideGuard => "inside the guard",
        DelayRegion.BeyondGuard => "beyond the guard",
        _ => "past the equaliser limit",
    };

    public static string Microseconds(Delay delay) => Numbers.Format(delay.Microseconds, "0.##");
}
