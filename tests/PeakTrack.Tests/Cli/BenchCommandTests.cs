using System.Text.Json;

namespace PeakTrack.Tests;

public class BenchCommandTests
{
    [Fact]
    public void Json_follows_the_contract_and_ignores_the_number_of_threads()
    {
        const string Line = "bench mpb --algorithm mpso --runs 4 --environments 3 --period 1000 --json --threads ";
        JsonElement one = Tool.Run(Line + 1).AssertDone().Json, two = Tool.Run(Line + 2).AssertDone().Json;

        Assert.Equal(("mpb", "mpso"), (one.GetProperty("benchmark").GetString(), one.GetProperty("algorithm").GetString()));
        Assert.Equal((4, 12_000), (one.GetProperty("runs").GetInt32(), one.GetProperty("evaluations").GetInt32()));
        foreach (string name in new[] { "offlineError", "errorBeforeChange", "peaksFound" })
        {
            JsonElement measure = one.GetProperty(name);
            Assert.Equal(measure.GetProperty("sd").GetDouble() / 2, measure.GetProperty("se").GetDouble());
            Assert.Equal(measure.GetRawText(), two.GetProperty(name).GetRawText());
        }
    }

    [Theory]
    [InlineData("bnch", "Did you mean 'bench'?")]
    [InlineData("bench mbp", "Did you mean 'mpb'?")]
    [InlineData("bench mpb --peeks 3", "Did you mean '--peaks'?")]
    [InlineData("bench mpb --algorithm mspo", "Did you mean 'mpso'?")]
    [InlineData("bench mpb --algorithm mpso --set populaton=9", "Did you mean 'population'?")]
    [InlineData("bench mpb --algorithm mpso --set population=4", "'population' must be at least 5, but is 4")]
    [InlineData("bench mpb --algorithm mpso --set max-speed=-1", "'max-speed' must be a number above 0 and at most 100, but is '-1'")]
    [InlineData("bench mpb --set population", "OPTION=VALUE")]
    [InlineData("bench mpb --shift 0,5", "'0,5' (write a decimal point")]
    [InlineData("bench mpb --period 5.000", "whole number, but is '5.000'")]
    [InlineData("bench mpb --shape cones", "Did you mean 'cone'?")]
    [InlineData("bench mpb --runs 0", "--runs must be from 1 to 1000000, but is 0")]
    public void Bad_input_gets_one_line(string line, string part) => Tool.Run(line).AssertRefused(part);

    [Fact]
    public void List_shows_options_with_their_defaults()
    {
        Assert.Contains("population\t50\t", Tool.Run("list mpso").AssertDone().Out);
        Assert.Equal("mpb", Tool.Run("list --json").AssertDone().Json.GetProperty("benchmarks")[0].GetProperty("name").GetString());
    }
}
