namespace Bench.Dvbt;

/// <summary>Moves values between carriers, which run from the lowest frequency, and FFT bins, which start at the centre carrier.</summary>
internal static class Spectrum
{
    public static void CarriersToBins(DvbtMode mode, ComplexSpan carriers, ComplexSpan bins)
    {
        carriers[mode.CentreCarrier..mode.Carriers].CopyTo(bins);
        carriers[..mode.CentreCarrier].CopyTo(bins[^mode.CentreCarrier..]);
    }

    public static void BinsToCarriers(DvbtMode mode, ComplexSpan bins, ComplexSpan carriers)
    {
        bins[..(mode.CentreCarrier + 1)].CopyTo(carriers[mode.CentreCarrier..]);
        bins[^mode.CentreCarrier..].CopyTo(carriers);
    }
}
