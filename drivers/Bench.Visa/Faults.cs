namespace Bench.Visa;

/// <summary>The failures that several transports share.</summary>
static class Faults
{
    public const string CloseOthers = "Close the other programs that use the instrument.";

    public static TransportException NotOpen() =>
        new(TransportFault.Disconnected, "the connection is not open", "Check the instrument's cable and power.");

    public static TransportException Dropped(string how, Exception? inner = null) => new(
        TransportFault.Disconnected,
        $"the connection dropped: {how}",
        "Check the instrument's cable and power, and that no other program is connected to it.",
        inner);

    public static TransportException Protocol(string cause) =>
        new(TransportFault.Protocol, cause, "Check that the resource name gives the protocol and the port that the instrument offers.");
}
