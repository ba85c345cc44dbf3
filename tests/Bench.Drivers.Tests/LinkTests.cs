using static Bench.Drivers.Tests.TestSetup;
using static Bench.Drivers.Tests.Transcript;

namespace Bench.Drivers.Tests;

/// <summary>What the link does about each way in which an exchange can fail.</summary>
public class LinkTests
{
    const string Name = "Maker,Model,1,1";
    const string Resync = $"! clear\n> *IDN?\n< {Name}";
    const string Ask = "> *WAI;:ATT?;:SYST:ERR?";

    // Before it gives up on a message, the link looks for a query in it that the instrument does not know.
    const string OneByOne = $"{Resync}\n> ATT?\n< 100\n{NoOldErrors}";

    static readonly InstrumentSettings Attenuator =
        new() { Driver = "scpi-attenuator", MaxDb = 100, StepDb = 0.1, Retries = 1, Commands = new() { Set = "ATT {db}" } };

    static readonly string AtRest = $"{NoOldErrors}\n{Confirmed("ATT 100.00", "100")}\n{Holds("ATT?", "100")}";

    [Theory]
    [InlineData("12.3;0,\"No error\"\\r")]
    [InlineData("12.3;0,\"No error\"\\r\\n")]
    [InlineData("12.3;0,\"No error\"\\n\\r")]
    [InlineData("1\n= 2.3;0,\"No e\n= rror\"\n= \\n")]
    [InlineData("\\0\\x11\\n12.3;0,\"No error\"\\xFF\\n")]
    [InlineData("ATT 12.30\\n*WAI;:ATT\\?;:SYST:ERR\\?\\n12.3;0,\"No error\"\\n")]
    [InlineData("SCPI> 12.3;0,\"No error\"\\nSCPI> ")]
    [InlineData("\\+1.23000E\\+01 dB;\\+0,\"No error\"\\n")]
    public async Task A_reply_is_read_whatever_frames_it(string bytes) =>
        Assert.Empty((await SetAsync($"> ATT 12.30\n{Ask}\n= {bytes}")).Notices);

    [Fact]
    public async Task A_late_reply_is_skipped_and_the_link_is_synchronised_before_the_retry()
    {
        var script = await SetAsync($"""
            > ATT 12.30
            {Ask}
            ! timeout
            ! clear
            > *IDN?
            < 99;{NoError}
            < {Name}
            {Ask}
            < 12.3;{NoError}
            {Holds("ATT?", "12.3")}
            """);

        Assert.EndsWith(
            "no complete reply in 2 s; Bench resynchronised and tried again.", Assert.Single(script.Notices), StringComparison.Ordinal);
    }

    [Fact]
    public Task A_reply_that_is_cut_short_is_never_used() => SetAsync($"""
        > ATT 12.30
        {Ask}
        < 12.3
        {Resync}
        {Ask}
        < 12.3;{NoError}
        {Holds("ATT?", "12.3")}
        """);

    [Fact]
    public Task A_command_that_was_lost_with_the_connection_is_sent_again() => SetAsync($"""
        > ATT 12.30
        {Ask}
        ! drop
        ! open
        > *IDN?
        < {Name}
        {Ask}
        < 100;{NoError}
        {Confirmed("ATT 12.30", "12.3")}
        """);

    [Fact]
    public async Task Another_instrument_that_comes_up_at_the_address_is_refused()
    {
        const string Stranger = "> *IDN?\n< Maker,Model,2,1\n! timeout";

        var error = await FailsAsync($"> ATT 12.30\n{Ask}\n! drop\n! open\n{Stranger}\n! clear\n{Stranger}\n! open\n{Stranger}");

        Assert.Equal($"the instrument now identifies as \"Maker,Model,2,1\", not \"{Name}\" as before (3 tries)", error.Cause);
    }

    [Theory]
    [InlineData("12.25")]
    [InlineData("10")]
    [InlineData("100")]
    [InlineData("9.91E37")]
    public async Task A_setting_that_is_rounded_clamped_or_ignored_is_refused(string reply)
    {
        var error = await FailsAsync($"{Confirmed("ATT 12.30", reply)}\n{Confirmed("ATT 12.30", reply)}");

        Assert.Equal(
            $"""
            NoiseAttenuator (scpi-attenuator) at SIM::script
              sent:  ATT 12.30
              cause: Bench set 12.30, but ATT? returns '{reply}'
              fix:   Check StepDb, MinDb and MaxDb of Rack:NoiseAttenuator against the instrument's data sheet.
            """.ReplaceLineEndings("\n"),
            error.Message);
    }

    [Fact]
    public async Task An_instruments_own_error_is_shown_with_no_escape_in_it()
    {
        var refusal = $"> ATT 12.30\n{Ask}\n< 100;-222,\"Data out of range;ATT\"\n{NoOldErrors}";

        Assert.Equal("the instrument reports -222,\"Data out of range;ATT\"", (await FailsAsync($"{refusal}\n{refusal}")).Cause);
        var garbled = $"{Ask}\n= 1\\e[2J;0\\n";
        var error = await FailsAsync($"> ATT 12.30\n{garbled}\n{Resync}\n{garbled}\n{OneByOne}");
        Assert.Equal(@"the reply ""1\x1B[2J;0"" cannot be read (2 tries)", error.Cause);
    }

    [Fact]
    public async Task A_reply_past_the_limit_is_refused_without_waiting_for_its_end()
    {
        var flood = $"{Ask}\n= {new string('7', 66_560)}";

        var error = await FailsAsync($"> ATT 12.30\n{flood}\n{Resync}\n{flood}\n{OneByOne}");

        Assert.Equal("the reply is longer than the limit of 65536 bytes (2 tries)", error.Cause);
    }

    [Fact]
    public Task Old_errors_are_not_blamed_on_a_new_command() => PlayAsync(
        $"{Hello(Name)}\n> SYST:ERR?\n< -113,\"Undefined header\"\n> SYST:ERR?\n< -410,\"Query INTERRUPTED\"\n"
        + $"{AtRest}\n{Confirmed("ATT 12.30", "12.3")}");

    [Fact]
    public async Task An_error_queue_that_never_empties_is_given_up_with_a_warning()
    {
        var script = await PlayAsync($"""
            {Hello(Name)}
            {string.Concat(Enumerable.Repeat("> SYST:ERR?\n< -350,\"Queue overflow\"\n", 100))}
            > ATT 100.00
            > *WAI;:ATT?;*OPC?
            < 100;1
            {Holds("ATT?", "100")}
            > ATT 12.30
            > *WAI;:ATT?;*OPC?
            < 12.3;1
            """);

        Assert.Contains("the error queue never empties", Assert.Single(script.Notices), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData($"< {Name}")]
    [InlineData("= Maker,Mo\n! timeout")]
    public Task The_answer_that_a_greeting_held_up_does_not_run_into_the_next_reply(string owed) =>
        PlayAsync($"> *IDN?\n< Welcome\n{Hello(Name)}\n{owed}\n{AtRest}\n{Confirmed("ATT 12.30", "12.3")}");

    static Task<Transcript> SetAsync(string script) => PlayAsync($"{Hello(Name)}\n{AtRest}\n{script}");

    static Task<InstrumentException> FailsAsync(string script) => Assert.ThrowsAsync<InstrumentException>(() => SetAsync(script));

    static async Task<Transcript> PlayAsync(string script)
    {
        var transcript = new Transcript(script);
        await transcript.PlayAsync<INoiseAttenuator>(Role.NoiseAttenuator, Attenuator, attenuator => attenuator.SetAsync(new(1230), Ct));
        return transcript;
    }
}
