using Bench.Doubles;

namespace Bench.Cli.Tests;

/// <summary>The example of the manual, and what its receiver is known to need.</summary>
internal static class GnuRadioExample
{
    // From GNU Radio 3.10.5 with echoes and noise that were made in numpy, at a packet error ratio of 1e-2.
    public const double CnRefDb = 19.13, EndDirectDb = 1.18;
    public const string EndCommand = "run end --echo 0.92us:-6dB --criterion per:1e-2 --json";

    public static string Folder { get; } = Path.Combine(Workbench.Repository, "examples", "gnuradio");

    public static string Settings { get; } = Path.Combine(Folder, "appsettings.json");

    /// <summary>A whole END takes a minute or more, so it is measured only where that is asked for, as it is in CI.</summary>
    public static void RequireLongRuns()
    {
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("BENCHTEST_LONG")), "Set BENCHTEST_LONG=1 to run this.");
        StreamTools.RequireGnuRadio();
    }

    public static void AssertItsEnd(Outcome run)
    {
        Assert.True(run.ExitCode == 0, run.Errors);
        var row = Assert.Single(run.Rows);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"C/N_REF {row.Number("cn_ref_db")} dB, END_direct {row.Number("end_direct_db")} dB");
        Assert.Equal(CnRefDb, row.Number("cn_ref_db"), 0.1);
        Assert.Equal(EndDirectDb, row.Number("end_direct_db"), 0.1);
    }
}
