using System.Text.Json;
using PeakTrack.Lab;

namespace PeakTrack.Tests;

public class DemoCommandTests
{
    [Fact]
    public void With_no_arguments_it_shows_the_highest_solar_peak_beside_what_was_found()
    {
        string[] lines = Tool.Run("demo").AssertDone().Out.Split(Environment.NewLine);
        string[] row = lines.First(line => line.StartsWith("10\t", StringComparison.Ordinal)).Split('\t');

        Assert.Equal(["10", "3.821", "1333.6"], row[..3]);
        Assert.Equal(1333.6, Text.ToNumber(row[4], "The value found"), 2.0);
    }

    [Fact]
    public void Json_has_every_step_and_repeats_with_its_seed()
    {
        const string Line = "demo bearings --algorithm mpso --json --seed ";
        Outcome outcome = Tool.Run(Line + 2).AssertDone();
        JsonElement steps = outcome.Json.GetProperty("steps");

        Assert.Equal(("bearings", 100), (outcome.Json.GetProperty("demo").GetString(), steps.GetArrayLength()));
        Assert.Equal(5, steps[0].GetProperty("best").GetProperty("x").GetDouble(), new Bearings().Radius);
        Assert.Equal(outcome.Out, Tool.Run(Line + 2).Out);
        Assert.NotEqual(steps.GetRawText(), Tool.Run(Line + 3).Json.GetProperty("steps").GetRawText());
    }

    [Fact]
    public void The_live_demo_gives_the_energies_that_bench_measures()
    {
        JsonElement json = Tool.Run("demo solar-live --json").AssertDone().Json;
        JsonElement[] harvests = [.. json.GetProperty("harvests").EnumerateArray()];
        double available = json.GetProperty("availableWattHours").GetDouble();
        double peaks = json.GetProperty("steps").EnumerateArray()
            .Sum(step => step.GetProperty("truePeaks").EnumerateArray().Max(peak => peak.GetProperty("value").GetDouble()));

        Assert.Equal(peaks * 10 / 3600, available, 1e-9);
        Assert.Equal(2, harvests.Length);
        foreach ((JsonElement harvest, string flags) in harvests.Zip(["--live", "--algorithm perturb-and-observe"]))
        {
            JsonElement bench = Tool.Run($"bench solar --period 10 --runs 1 --json {flags}").AssertDone().Json;
            double efficiency = bench.GetProperty("efficiency").GetProperty("mean").GetDouble();
            Assert.Equal(efficiency * available, harvest.GetProperty("wattHours").GetDouble(), 1e-9);
            Assert.All(["algorithm", "live"], (string key) =>
                Assert.Equal(bench.GetProperty(key).GetRawText(), harvest.GetProperty(key).GetRawText()));
        }
    }

    [Fact]
    public void The_live_demo_runs_an_algorithm_without_a_live_mode_as_it_is() => Assert.Matches(
        @"\nspsa harvested \d+\.\d Wh, \d+\.\d% of the \d+\.\d Wh available\.\s+perturb-and-observe harvested",
        Tool.Run("demo solar-live --algorithm spsa").AssertDone().Out);

    [Fact]
    public void An_unknown_demo_gets_the_nearest_name() => Tool.Run("demo bearing").AssertRefused("Did you mean 'bearings'?");
}
