using Bench.Core;
using MathNet.Numerics.Distributions;

namespace Bench.Simulation;

/// <summary>An R&amp;S NRP power sensor behind the filter. It takes the power as it is when a measurement starts.</summary>
internal sealed class Meter(SimulatorSettings settings, RfModel rf, FaultInjector faults, Random random)
    : SimulatedInstrument("ROHDE&SCHWARZ,NRP18S", Commands, rf, faults)
{
    const int AutomaticCount = 4;
    const double ScpiMinusInfinity = -9.9e37;
    const double MilliwattsInPicowatt = 1e-9;

    // The measuring time after a reset, for which the noise in pW is given.
    const double UsualSeconds = 0.16;

    static readonly TimeSpan ZeroingTime = TimeSpan.FromSeconds(5);
    static readonly SwitchSetting Continuous = new("INITiate:CONTinuous");
    static readonly SwitchSetting Averaging = new("[SENSe]:AVERage:[STATe]", reset: true);
    static readonly SwitchSetting AutomaticAveraging = new("[SENSe]:AVERage:COUNt:AUTO", reset: true);
    static readonly NumberSetting Count = new("[SENSe]:AVERage:COUNt", "", 1, 65536, 1, AutomaticCount);
    static readonly NumberSetting Aperture = new("[SENSe]:[POWer]:[AVG]:APERture", "s", 8e-6, 2, 1e-6, 0.02);
    static readonly ChoiceSetting Unit = new("UNIT:POWer", "W", "DBM");
    static readonly CommandSet Commands = new(
    [
        .. Common, Continuous, Averaging, AutomaticAveraging, Count, Aperture, Unit,
        new QuotedSetting("[SENSe]:FUNCtion", "POWer:AVG"),
        new NumberSetting("[SENSe]:FREQuency", "Hz", 10e6, 18e9, 1, 50e6),
        new ChoiceSetting("[SENSe]:AVERage:TCONtrol", "REPeat", "MOVing"),
        new ChoiceSetting("FORMat:[DATA]", "ASCii"),
        Operation.Event<Meter>("CALibration:ZERO:[AUTO]", it => it.Zero(), parameter: "ONCE"),
        Operation.Event<Meter>("INITiate:[IMMediate]", it => it.Initiate()),
        Operation.Event<Meter>("ABORt", it => it.measurement = null),
        Operation.Query<Meter>("STATus:OPERation:CONDition", it => it.IsMeasuring ? "16" : "0"),
        Operation.Query<Meter>("FETCh:[SCALar]:[POWer]:[AVG]", it => it.Fetch()),
    ]);

    (double Milliwatts, TimeSpan End)? measurement;
    double zeroOffset;

    bool IsMeasuring => measurement?.End > Rf.Now;

    protected override void Reset()
    {
        base.Reset();
        measurement = null;
    }

    // Whatever is at the input during zeroing is missing from every later reading.
    void Zero()
    {
        zeroOffset = Rf.SensedPower();
        BusyUntil(Rf.Now + ZeroingTime);
    }

    void Initiate()
    {
        Require(!IsMeasuring && !IsOn(Continuous), ScpiError.InitIgnored);
        Measure();
    }

    void Measure()
    {
        var interval = settings.MeterUpdateInterval.Ticks;
        if (interval > 0 && measurement?.End.Ticks / interval == Rf.Now.Ticks / interval)
        {
            return;
        }

        var averages = IsOn(AutomaticAveraging) ? AutomaticCount : Value(Count);
        var count = IsOn(Averaging) ? averages : 1;
        var input = Rf.SensedPower() + new Dbm(settings.MeterFloorDbm).ToMilliwatts();
        var scatter = new Db(Normal.Sample(random, 0, settings.MeterNoiseDb)).ToRatio();

        // The sensor chops its input, so each average takes two apertures.
        var seconds = 2 * count * Value(Aperture);
        var noisePw = settings.MeterNoisePw > 0 ? Normal.Sample(random, 0, settings.MeterNoisePw * Math.Sqrt(UsualSeconds / seconds)) : 0;
        var offset = ((settings.MeterZeroPw + noisePw) * MilliwattsInPicowatt) - zeroOffset;
        var runsFree = settings.MeterTimeConstant > TimeSpan.Zero || interval > 0;
        measurement = ((input * scatter) + offset, Rf.Now + TimeSpan.FromSeconds(runsFree ? 0 : seconds));
        BusyUntil(measurement.Value.End);
    }

    string Fetch()
    {
        if (IsOn(Continuous))
        {
            Measure();
        }

        var (milliwatts, _) = measurement ?? throw new CommandRefusedException(ScpiError.StaleData);
        AwaitOperations();
        var inWatts = Word(Unit) == "W" || Faults.Occurs(FaultKind.Watts);
        var dbm = milliwatts > 0 ? Dbm.FromMilliwatts(milliwatts).Value : ScpiMinusInfinity;
        var reading = inWatts ? milliwatts / 1000 : dbm;
        return Faults.ReportedValue(Numbers.Format(reading, "0.000000E+00"), inWatts ? "W" : "dBm");
    }
}
