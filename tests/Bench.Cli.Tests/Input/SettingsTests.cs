using System.Net;
using System.Net.Sockets;

namespace Bench.Cli.Tests;

public sealed class SettingsTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Each_layer_lies_over_the_one_before()
    {
        Assert.Equal(19, await CnRefAsync(""));
        bench.Write("appsettings.json", """{ "Model": { "CnRefDb": 20 } }""");
        Assert.Equal(20, await CnRefAsync(""));
        bench.Variables["BENCH_MODEL__CN_REF_DB"] = "21";
        Assert.Equal(21, await CnRefAsync(""));
        bench.Write("lab.json", """{ "model:cnRefDb": "22 dB" }""");
        Assert.Equal(22, await CnRefAsync("--config lab.json"));
        Assert.Equal(23.5, await CnRefAsync("--set Model:CnRefDb=23 --set model.cn-ref-db=23,5 --config lab.json"));
        Assert.Equal(24, await CnRefAsync("--cn-ref 24 --set Model:CnRefDb=23 --config lab.json"));
        Assert.Equal(19, await CnRefAsync("--set Model:CnRefDb="));
    }

    [Fact]
    public void Sections_merge_key_by_key_and_a_list_is_replaced()
    {
        bench.Write("appsettings.json", """{ "Signal": { "LevelDbm": -50 } }""");
        bench.Write("lab.json", """{ "Signal": { "FrequencyMHz": 474 }, "Rack": { "Modulator": { "Options": ["K1", "K2"] } } }""");

        var settings = Load("lab.json", "Rack:Modulator:Options=K3");

        Assert.Equal(new(DvbtMode.Uk, 474, new(-50)), settings.Signal.ToSignal());
        Assert.Equal(["K3"], settings.Rack.Modulator.Options!);
    }

    [Fact]
    public void A_files_rack_replaces_the_one_below_whole()
    {
        bench.Variables["BENCH_Rack__Receiver__Timeout"] = "9s";
        bench.Write("lab.json", """{ "rack": { "Receiver": { "Driver": "manual" } } }""");

        var rack = Load("lab.json").Rack;

        Assert.Equal(new() { Receiver = new() { Driver = "manual" } }, rack);
    }

    [Fact]
    public void One_key_of_the_rack_can_be_set_alone()
    {
        var receiver = Load(null, "Rack:Receiver:Timeout=9s", "Rack:Receiver:Driver=SCPI-receiver").Rack.Receiver;

        Assert.Equal(("SIM::receiver", TimeSpan.FromSeconds(9)), (receiver.Resource, receiver.Timeout));
        Assert.NotEqual(new(), receiver.Commands);
    }

    [Fact]
    public void Another_driver_does_not_inherit_the_commands_of_the_one_that_it_replaces() => Assert.Equal(
        new() { Driver = "rs-etl", Resource = "SIM::receiver", Retries = 1 },
        Load(null, "Rack:Receiver:Retries=1", "Rack:Receiver:Driver=rs-etl").Rack.Receiver);

    [Fact]
    public async Task A_profile_is_found_beside_the_file_that_names_it_however_it_was_saved()
    {
        Directory.CreateDirectory(bench.PathOf("lab/profiles"));
        File.WriteAllText(
            bench.PathOf("lab/profiles/box.json"),
            """{ "commands": { "tune": "FREQ {hz}", "lock": "SYNC?", "restart": "BER:RES", "counts": "BER:COUN?", }, } // mine""",
            System.Text.Encoding.Unicode);
        bench.Write("lab/rack.json", """
            { "Rack": {
              "Modulator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
              "EchoSimulator": { "Driver": "rs-sfu", "Resource": "SIM::generator" },
              "NoiseAttenuator": { "Driver": "rs-rsc", "Resource": "SIM::attenuator" },
              "PowerMeter": { "Driver": "rs-nrp", "Resource": "SIM::meter" },
              "Receiver": { "Driver": "scpi-receiver", "Resource": "SIM::receiver", "Profile": "profiles\\box.json" } } }
            """);

        var outcome = await bench.RunAsync("run cn-ref --config lab/rack.json --seed 1 --json");

        Assert.Equal(19, outcome.Rows[0].Number("cn_ref_db"), 0.1);
    }

    [Fact]
    public async Task A_rack_that_mixes_simulated_and_real_instruments_is_refused()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = ((IPEndPoint)listener.LocalEndpoint).Port;

        var outcome = await bench.RunAsync($"run end --set Rack:Receiver:Resource=TCPIP::127.0.0.1::{port}::SOCKET");

        Assert.Equal((2, false), (outcome.ExitCode, listener.Pending()));
        Assert.Contains("mixes simulated and real", outcome.Errors);
    }

    [Theory]
    [InlineData("{\n  \"Serch\": {} }", "lab.json, line 2, column 3: There is no key 'Serch'", "'Search'")]
    [InlineData("""{ "Rack": { "Meter": {} } }""", "column 13: Rack: There is no key 'Meter'", "'PowerMeter'")]
    [InlineData("""{ "Rack": { "Receiver": { "Resourse": "a" } } }""", "Rack:Receiver: There is no key", "'Resource'")]
    [InlineData("""{ "Signal": { "Gate": "2s" } }""", "no key 'Gate'", "another section: Search:Gate")]
    [InlineData("""{ "Search": { "Gate": 2000 } }""", "Search:Gate: The time '2000' has no unit", "2000ms")]
    [InlineData("""{ "Search": { "Gate": "1s" }, "Search:Gate": "2s" }""", "Search:Gate is given twice", "column 15")]
    [InlineData("""{ "Signal": { "FrequencyMHz": 666e6 } }""", "out of range", "up to 100000 MHz")]
    [InlineData("""{ "Signal": "uk" }""", "keys of its own", "Signal:KEY=value")]
    public async Task A_mistake_in_a_file_is_given_its_place_and_the_right_key(string json, string cause, string remedy)
    {
        bench.Write("lab.json", json);

        (await bench.RunAsync("predict --config lab.json")).AssertRefused(cause, remedy);
    }

    [Theory]
    [InlineData("--set Model:CnRef=19", "--set: Model: There is no key 'CnRef'", "'CnRefDb'")]
    [InlineData("--set Gate=2s", "no key 'Gate'", "Search:Gate")]
    [InlineData("--set Search:Gate", "not a key and a value", "Search:Gate=2s")]
    [InlineData("--set Search:Gate=", "no value", "leave the key out")]
    [InlineData("--config lost.json", "no file", "Check its name")]
    public async Task A_mistake_on_the_command_line_is_named(string options, string cause, string remedy) =>
        (await bench.RunAsync($"predict {options}")).AssertRefused(cause, remedy);

    [Fact]
    public async Task A_variable_is_named_when_it_is_wrong_and_left_alone_when_it_is_not_ours()
    {
        (bench.Variables["BENCH_HOME"], bench.Variables["BENCH_SEARCH_GATE"]) = ("/opt", "2s");
        Assert.EndsWith("BENCH_SEARCH__GATE.", Assert.Single((await bench.RunAsync("predict")).Errors.Trim().Split('\n')));

        bench.Variables["BENCH_Search__Gait"] = "2s";
        (await bench.RunAsync("predict")).AssertRefused("the variable BENCH_Search__Gait", "'Gate'");
    }

    [Fact]
    public async Task Too_many_keys_are_refused()
    {
        bench.Write("lab.json", $$"""{ "Rack:Modulator:Options": [{{string.Join(',', new int[6000])}}] }""");

        (await bench.RunAsync("predict --config lab.json")).AssertRefused("limit of 5000", "Check");
    }

    [Fact]
    public void The_docs_give_every_key_with_its_default()
    {
        var page = File.ReadAllLines(Path.Combine(Workbench.Repository, "docs", "settings.md"));
        var keys = FlatKeys.Of(Load(null)).Where(pair => pair.Key.Split(':')[0] is not ("Rack" or "Simulator")).ToList();

        // These keys are not written while they are unset.
        keys.Add(new("Budget:MeasureNoiseStep", null));
        keys.Add(new("Search:UncertaintyDb", Numbers.Format(new SearchSettings().UncertaintyDb)));
        keys.Add(new("Search:TimeLimit", $"{Numbers.Format(new SearchSettings().TimeLimit.TotalSeconds)}s"));
        var documented = page.Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells is ["", ['`', ..], _, _, _, ""] && cells[1].Contains(':'))
            .Select(cells => KeyValuePair.Create(cells[1].Trim('`'), cells[2].StartsWith('`') ? cells[2].Trim('`') : null));

        Assert.Equal(keys.OrderBy(pair => pair.Key), documented.OrderBy(pair => pair.Key));
    }

    async Task<double> CnRefAsync(string options) => (await bench.RunAsync($"predict --json {options}")).Json.Number("cn_ref_db");

    BenchSettings Load(string? file, params string[] sets) =>
        bench.Workspace.LoadSettings(new() { File = file, Values = [.. sets.Select(SettingsOptions.ParseSet)] });
}
