using System.Text;
using CsCheck;

namespace Bench.Sessions.Tests;

public class JournalTests
{
    static readonly SessionHeader Header = new(
        SessionHeader.CurrentFormat, "0.1.0", DateTimeOffset.UnixEpoch,
        new("plan", [new("end", Signal.Default) { Echoes = BuiltInEchoes.Table2, MaxEnd = new(3) }], "a \"box\"\nµ"),
        new Dictionary<string, string?> { ["Search:Gate"] = "1s" });

    static readonly Observation[] Observations =
    [
        new SetUp(0, Signal.Default, HeldLevel.Total),
        new PowerReading(1, MeterView.Noise, -42.5, 12),
        new SearchStarted(2, 0, null, true, Knob.Attenuation, EchoProfile.None),
        new Reading(3, 30.1, 1, 2e-4, 5236, 26_180_000),
        new Reading(4, 20, 1),
        new SearchEnded(4, SearchOutcome.Found),
        new SearchStarted(5, 0, 0, false, Knob.EchoLevel, BuiltInEchoes.Table2),
        new Notice(6, NoticeKind.Recovered, "a\tb"),
    ];

    static readonly byte[] Whole = Write(
        [Header, new RunStartEntry(0, DateTimeOffset.UnixEpoch, "0.1.0"), .. Observations, new RunEndEntry(7, SessionState.Complete)]);

    [Fact]
    public void What_is_written_is_read_back()
    {
        var journal = Read(Whole);

        Assert.Equal(Observations, journal.Observations);
        Assert.Equal((Header.Plan.Device, Header.Plan.Jobs[0]), (journal.Header.Plan.Device, journal.Header.Plan.Jobs[0]));
        Assert.Equal(SessionState.Complete, journal.State);
    }

    [Fact]
    public void Any_bytes_on_the_wire_come_back_as_they_were() => Gen.Byte.Array[0, 60].Seeded().Sample(
        bytes =>
        {
            var exchange = new Exchange(1, "SIM::meter", ExchangeKind.Read, Encoding.Latin1.GetString(bytes));
            Assert.Equal([exchange], Read([.. Whole, .. Write([exchange])]).Runs[0].Exchanges);
        });

    [Fact]
    public void A_cut_anywhere_past_the_header_keeps_every_whole_line_and_is_incomplete()
    {
        for (var cut = Array.IndexOf(Whole, (byte)'\n'); cut < Whole.Length - 1; cut++)
        {
            var journal = Read(Whole[..cut]);

            var lines = Whole.AsSpan(0, cut + 1).Count((byte)'\n');
            Assert.Equal(Observations.Take(lines - 2), journal.Observations);
            Assert.Equal(SessionState.Incomplete, journal.State);
        }
    }

    [Fact]
    public void The_zeros_that_a_power_cut_leaves_at_the_end_are_an_incomplete_line() =>
        Assert.True(Read([.. Whole, .. new byte[4096]]).HasIncompleteLine);

    [Fact]
    public void Line_ends_and_a_mark_from_an_editor_change_nothing() => Assert.Equal(
        Observations, Read(Encoding.UTF8.GetBytes("\uFEFF" + Encoding.UTF8.GetString(Whole).Replace("\n", "\r\n"))).Observations);

    [Fact]
    public void A_later_format_asks_for_an_update()
    {
        var newer = """{"type":"session","format":99,"plan":7}"""u8.ToArray();
        Assert.Equal("Update Bench.", Assert.Throws<InputException>(() => Read(newer)).Remedy);
    }

    [Fact]
    public void Any_damage_gives_a_journal_or_our_own_error()
    {
        var scraps = Gen.OneOf(
            Gen.Byte.Array[0, 4],
            Gen.OneOf("null", "-", "1e999", "[]", "{}", "\"", "\n", "[null]", "\\ud800").Select(Encoding.ASCII.GetBytes));
        Gen.Select(Gen.Int[0, Whole.Length - 1], Gen.Int[0, 30], scraps).Seeded().Sample(
            (at, length, scrap) => Assert.True(
                Record.Exception(() => (object)Read([.. Whole[..at], .. scrap, .. Whole[Math.Min(Whole.Length, at + length)..]]))
                    is null or InputException),
            iter: 10_000);
    }

    [Fact]
    public void A_full_disk_is_kept_as_a_failure_and_never_thrown()
    {
        using var writer = new JournalWriter(new FullDisk(), durable: false);

        writer.Append(Header);
        writer.Append(Observations[0]);

        Assert.Equal("No space left.", writer.Failure?.Message);
    }

    static Journal Read(byte[] bytes) => JournalReader.Read(new MemoryStream(bytes), "session.jsonl", keepExchanges: true);

    static byte[] Write(object[] entries)
    {
        var stream = new MemoryStream();
        using (var writer = new JournalWriter(stream, durable: false))
        {
            Array.ForEach(entries, writer.Append);
        }

        return stream.ToArray();
    }

    sealed class FullDisk : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new IOException("No space left.");
    }
}
