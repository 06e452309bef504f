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
    public void An_unknown_demo_gets_the_nearest_name() => Tool.Run("demo bearing").AssertRefused("Did you mean 'bearings'?");
}
