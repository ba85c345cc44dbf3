using System.Net;

namespace Bench.Streams;

/// <summary>Reads the <c>Resource</c> of a <c>ts-stream</c> receiver.</summary>
static class StreamAddress
{
    const string Examples = "Write it as in udp://127.0.0.1:1234, rtp://239.0.0.1:5004 or http://192.0.2.1:5004/auto/ch{hz}.";

    /// <summary>The feed for an address. Nothing is opened.</summary>
    /// <exception cref="InputException">The text is no such address.</exception>
    public static PacketFeed FeedFor(InstrumentId who, InstrumentSettings settings)
    {
        var text = settings.Resource.Trim();
        if (text == "")
        {
            throw new InputException("Rack:Receiver:Resource: There is no address.", Examples);
        }

        var parts = text.Split("://", 2);
        var scheme = parts.Length == 2 ? parts[0].ToUpperInvariant() : "";
        if (scheme is "HTTP" or "HTTPS" && Uri.TryCreate(text, UriKind.Absolute, out _))
        {
            return new HttpFeed(who, text, settings.Timeout ?? PacketFeed.DefaultTimeout);
        }

        if (scheme is "UDP" or "RTP" && EndPointOf(parts[1]) is { } address)
        {
            return new UdpFeed(who, address, isRtp: scheme == "RTP");
        }

        throw new InputException($"Rack:Receiver:Resource: {PlainText.Quote(text)} is not the address of a stream.", Examples);
    }

    // VLC writes udp://@:1234 and udp://@239.0.0.1:1234, and ffmpeg's addresses end in options of its own.
    static IPEndPoint? EndPointOf(string text)
    {
        var place = text.Split('?')[0].TrimStart('@').TrimEnd('/').Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        return IPEndPoint.TryParse(place.StartsWith(':') ? $"0.0.0.0{place}" : place, out var address) && address.Port > 0 ? address : null;
    }
}
