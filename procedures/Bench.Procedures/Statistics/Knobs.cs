namespace Bench.Procedures;

/// <summary>Lets one search and one fit serve both knobs: each adds a power to the bucket.</summary>
internal static class Knobs
{
    /// <summary>The direction, in dB of the knob, in which the BER rises.</summary>
    public static int Noisier(this Knob knob) => knob == Knob.EchoLevel ? 1 : -1;

    /// <summary>
    /// How far the knob's noise may be from proportional to its power, for a power of one. Added noise is proportional. An echo's is too
    /// while it is weak, but a real receiver's loss flattens off as the echo nears the direct path.
    /// </summary>
    public static double Saturation(this Knob knob) => knob == Knob.EchoLevel ? 1.5 : 0;

    public static double PowerOf(this Knob knob, double settingDb) => new Db(knob.Noisier() * settingDb).ToRatio();

    public static double SettingOf(this Knob knob, double power) => knob.Noisier() * Db.FromRatio(power).Value;
}
