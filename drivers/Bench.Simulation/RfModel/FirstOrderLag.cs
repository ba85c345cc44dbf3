namespace Bench.Simulation;

/// <summary>A value that follows its input with a time constant.</summary>
internal sealed class FirstOrderLag(TimeSpan timeConstant)
{
    TimeSpan changed;
    double input;
    double valueAtChange;

    public double ValueAt(TimeSpan time) => input + ((valueAtChange - input) * Math.Exp(-((time - changed) / timeConstant)));

    public void SetInput(TimeSpan time, double value)
    {
        valueAtChange = ValueAt(time);
        changed = time;
        input = value;
    }
}
