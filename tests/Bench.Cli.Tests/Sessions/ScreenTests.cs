using System.Globalization;

namespace Bench.Cli.Tests;

/// <summary>What a run shows to the person who watches it.</summary>
public sealed class ScreenTests : IDisposable
{
    readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(30, 29)]
    [InlineData(70, 69)]
    [InlineData(200, 79)]
    public void The_progress_line_stops_short_of_the_windows_last_column(int columns, int length)
    {
        using var errors = new StringWriter(CultureInfo.InvariantCulture);
        var terminal = new Terminal(TextWriter.Null, errors, new(TextReader.Null), interactive: true) { Width = columns };
        var progress = new ProgressView(terminal, TimeProvider.System);
        var tracker = new ProgressTracker(new("end", [new("end", Signal.Default)]), new());

        progress.Update(tracker.Observe(new SearchStarted(0, 0, 0, false, Knob.Attenuation, BuiltInEchoes.Table2)));
        progress.Update(tracker.Observe(new Reading(1, 30, 1, 2e-4)));
        terminal.ClearStatus();

        var drawn = errors.ToString().Split('\r', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([length, length, length], drawn.Select(line => line.Length));
    }

    [Fact]
    public async Task A_run_says_what_it_is_doing_before_its_first_reading()
    {
        var lines = (await bench.RunAsync("run end")).Errors.Split('\n');

        Assert.StartsWith("Connecting", lines[0]);
        Assert.StartsWith("Calibrating", lines[1]);
    }

    [Fact]
    public void A_last_point_that_outlasts_its_estimate_shows_the_time_taken()
    {
        using var errors = new StringWriter(CultureInfo.InvariantCulture);
        var progress = new ProgressView(new(TextWriter.Null, errors, new(TextReader.Null), interactive: true), TimeProvider.System);
        var tracker = new ProgressTracker(new("end", [new("end", Signal.Default)]), new());

        progress.Update(tracker.Observe(new SearchStarted(0, 0, 0, false, Knob.Attenuation, BuiltInEchoes.Table2)));
        progress.Update(tracker.Observe(new Reading(600, 30, 1, 2e-4)));

        Assert.Matches(@"about \d+ s left[^$]*10\.0 min so far", errors.ToString());
    }

    [Fact]
    public void A_point_that_is_late_lengthens_the_estimate_for_the_rest()
    {
        var tracker = new ProgressTracker(new("end", [new("end", Signal.Default), new("end", Signal.Default)]), new());
        double LeftAt(double timeS) => tracker.Observe(new Reading(timeS, 30, 1, 2e-4)).Position!.TimeLeftS;

        var atStart = tracker.Observe(new SearchStarted(0, 0, 0, false, Knob.Attenuation, BuiltInEchoes.Table2)).Position!.TimeLeftS;

        Assert.Equal(atStart - 10, LeftAt(10), 1e-9);
        Assert.True(LeftAt(1200) > atStart);
    }

    [Fact]
    public async Task The_results_end_by_saying_that_the_rack_may_not_be_safe()
    {
        const string Hang = "--set Simulator:Faults:Lasting=hang@generator --set Simulator:Faults:LastingFrom=20s";

        Assert.Contains("Check that RF is off", (await bench.RunAsync($"run end --seed 1 {Hang}")).Output);
        Assert.DoesNotContain("RF is off", (await bench.RunAsync("run end --seed 1")).Output);
    }

    [Fact]
    public async Task A_suggested_command_quotes_a_folder_that_has_a_space()
    {
        var stopped = await bench.RunUntilAsync("run end --out", ["tuner a"], new CancellationToken(canceled: true));
        var again = await bench.RunAsync("run end --out", "tuner a");

        Assert.Contains("bench resume \"tuner a\"", stopped.Errors);
        Assert.Contains("bench resume \"tuner a\"", again.Errors);
    }

    [Fact]
    public async Task Every_spelling_of_a_simulated_address_reaches_the_one_simulated_rack()
    {
        string[] spelt =
            ["Modulator=generator", "EchoSimulator=generator", "NoiseAttenuator=attenuator", "PowerMeter=meter", "Receiver=receiver"];
        var sets = spelt.SelectMany(entry => new[] { "--set", $"Rack:{entry.Replace("=", ":Resource=sim :: ")}" });

        var (usual, spaced) = (await bench.RunAsync("run end --seed 1 --json"), await bench.RunAsync("run end --seed 1 --json", [.. sets]));

        Assert.Equal(usual.Rows[0].Number("end_total_db"), spaced.Rows[0].Number("end_total_db"));
    }
}
