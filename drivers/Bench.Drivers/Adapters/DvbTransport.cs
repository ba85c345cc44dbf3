using System.Globalization;
using System.Text;
using Bench.Visa;
using static System.FormattableString;

namespace Bench.Drivers;

/// <summary>
/// Gives a Linux DVB frontend four commands: <c>INFO?</c>, <c>TUNE</c>, <c>LOCK?</c> and <c>STATUS?</c>.
/// So it is retried, recorded and replayed as any other instrument is.
/// </summary>
sealed class DvbTransport(string path, IoControl? control = null) : ITransport
{
    /// <summary>How the identity of every frontend starts.</summary>
    public const string Maker = "Linux DVB";

    // Linux's cxd2841er.c scales their counts by 1e7, and takes them from the registers that cxd2880 uses for the BER before Viterbi.
    static readonly string[] ChipsWithOtherBer = ["CXD2837", "CXD2841", "CXD2843", "CXD2854"];

    readonly PendingReply reply = new();
    DvbFrontend? frontend;

    public async ValueTask OpenAsync(TimeSpan timeout, CancellationToken ct)
    {
        await DisposeAsync();
        frontend = new(path, control);
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken ct)
    {
        ct.ThrowIfCancellationRequested();
        var words = Encoding.ASCII.GetString(message.Span).Trim().ToUpperInvariant().Split(' ');
        var open = frontend ?? throw Faults.NotOpen();
        reply.Set(Encoding.Latin1.GetBytes(Execute(open, words) + "\n"), endsReply: true);
        return default;
    }

    public ValueTask<Received> ReadAsync(Memory<byte> buffer, TimeSpan timeout, CancellationToken ct) => reply.Any
        ? new(reply.Take(buffer))
        : throw new TransportException(TransportFault.Timeout, "no query was sent", Remedies.Unreadable);

    public ValueTask ClearAsync(TimeSpan timeout, CancellationToken ct)
    {
        reply.Clear();
        return default;
    }

    public ValueTask DisposeAsync()
    {
        frontend?.Dispose();
        frontend = null;
        reply.Clear();
        return default;
    }

    static string Execute(DvbFrontend frontend, string[] words)
    {
        switch (words)
        {
            case ["INFO?"]:
                return $"{Maker},{frontend.ReadName()}";
            case ["LOCK?"]:
                return frontend.IsLocked() ? "locked" : "unlocked";
            case ["STATUS?"]:
                RefuseOtherBer(frontend.ReadName());
                if (!frontend.IsLocked())
                {
                    return "unlocked";
                }

                return frontend.ReadCounts() is { } counts
                    ? Invariant($"locked errors={counts.Errors} bits={counts.Total}")
                    : "locked, with no counts yet";
            case ["TUNE", .. var rest] when Array.ConvertAll(rest, Number) is [{ } hz, { } width, { } fft, { } cells, { } rate, { } guard]:
                frontend.Tune(hz, width, fft, cells, rate, guard);
                return "OK";
            default:
                return "The commands are INFO?, LOCK?, STATUS? and TUNE hz bandwidth_hz fft constellation rate guard";
        }
    }

    static void RefuseOtherBer(string name)
    {
        if (Array.Find(ChipsWithOtherBer, chip => name.Contains(chip, StringComparison.OrdinalIgnoreCase)) is { } refused)
        {
            throw new TransportException(
                TransportFault.Unavailable,
                $"the Sony {refused} cannot give the BER after Viterbi: "
                + "its kernel driver scales the counts, which seem to be taken before the Viterbi decoder",
                "Use --criterion per, or a stick with another demodulator, such as the Si2168 or the RTL2832.");
        }
    }

    static uint? Number(string word) =>
        uint.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
