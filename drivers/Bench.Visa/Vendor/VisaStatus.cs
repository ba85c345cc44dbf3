using static System.FormattableString;

namespace Bench.Visa;

/// <summary>The status codes of VISA, which both of its routes report.</summary>
static class VisaStatus
{
    public const int Timeout = unchecked((int)0xBFFF0015);
    public const string Install = "Install NI-VISA, Keysight IO Libraries or R&S VISA";

    public static TransportException Failure(int status, string description, Exception? inner = null)
    {
        var (fault, remedy) = (uint)status switch
        {
            0xBFFF0015 => (TransportFault.Timeout, "Check that the instrument is on, or give it a longer Timeout."),
            0xBFFF0011 or 0xBFFF005F => (
                TransportFault.Disconnected, "Check the address, the cable and the power, and that the vendor's own tool lists it."),
            0xBFFF0012 => (TransportFault.Unavailable, "Copy the resource name or alias from the vendor's own tool."),
            0xBFFF009E => (TransportFault.Unavailable, "Install the vendor's driver for this interface, such as NI-488.2 for GPIB."),
            0xBFFF000F or 0xBFFF0072 => (TransportFault.Protocol, Faults.CloseOthers),
            0xBFFF000E or 0xBFFF003E or 0xBFFF00A6 => (TransportFault.Disconnected, "Check the instrument's cable and power."),
            _ => (TransportFault.Protocol, "Try the instrument in the vendor's own tool."),
        };
        return new(fault, Invariant($"VISA error 0x{status:X8}: {WireText.Escape(description)}"), remedy, inner);
    }
}
