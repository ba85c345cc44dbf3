using System.Text;
using Bench.Doubles;
using Bench.Visa;

namespace Bench.Cli.Tests;

/// <summary><c>bench check</c> against an attenuator on a socket, which takes one command at a time and acknowledges settings.</summary>
public sealed class DialectCheckTests : IDisposable
{
    readonly Workbench bench = new();
    string attenuation = "0";

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_lines_that_it_prints_leave_nothing_more_to_find()
    {
        const string Start = "fix: Add to Rack:NoiseAttenuator: ";
        await using var served = await Served.StartAsync(bench);
        await using var attenuator = new TcpServer(Talk.FreePort, ServeAsync);
        var check = $"check --no-rf --config {Served.Config} --set Rack:NoiseAttenuator:Profile=att.json "
            + $"--set Rack:NoiseAttenuator:Resource=TCPIP::127.0.0.1::{Numbers.Format(attenuator.Port)}::SOCKET";
        bench.Write("att.json", "{}");

        var first = await bench.RunAsync(check);
        var lines = first.Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.StartsWith(Start, StringComparison.Ordinal))
            .Select(line => line[Start.Length..]).ToList();
        bench.Write("att.json", $"{{ {string.Join(", ", lines)} }}");
        var second = await bench.RunAsync(check);

        Assert.Equal(["\"Compound\": false", "\"Replies\": { \"Done\": \"^OK$\" }"], lines);
        Assert.Equal((0, 0, ""), (first.ExitCode, second.ExitCode, second.Errors));
        Assert.DoesNotContain("fix:", second.Output, StringComparison.Ordinal);
    }

    async Task ServeAsync(TcpChannel client, CancellationToken ct)
    {
        while (true)
        {
            await client.FillAsync(Deadline.Never, ct);
            while (client.Buffered.Span.IndexOf((byte)'\n') is >= 0 and var end)
            {
                var command = Encoding.ASCII.GetString(client.Buffered.Span[..end]).Split(';')[0];
                client.Consume(end + 1);
                await client.SendAsync(Encoding.ASCII.GetBytes(Answer(command) + "\0"), Deadline.Never, ct);
            }
        }
    }

    string Answer(string command)
    {
        attenuation = command.Split(' ') is ["ATT1:ATT", var value] ? value : attenuation;
        return command switch
        {
            "*IDN?" => "Rohde&Schwarz,RSC,SIMULATED,1.0",
            "*OPC?" => "1",
            "SYST:ERR?" => "0 No Error",
            "ATT1:ATT?" => attenuation,
            _ => "OK",
        };
    }
}
