using System.Diagnostics;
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
        foreach (string name in new[] { "offlineError", "errorBeforeChange", "peaksFound", "recall", "precision", "idSwitches" })
        {
            JsonElement measure = one.GetProperty(name);
            Assert.Equal(measure.GetProperty("sd").GetDouble() / 2, measure.GetProperty("se").GetDouble());
            Assert.Equal(measure.GetRawText(), two.GetProperty(name).GetRawText());
        }
    }

    [Fact]
    public void A_newcomer_is_shown_the_choices()
    {
        Tool.Run("bench").AssertRefused("needs a name", "mpb, gmpb");
        Tool.Run("bench --runs 3").AssertRefused("mpb, gmpb");
        Assert.Equal(Tool.Run("--help").Out, Tool.Run("help").AssertDone().Out);
    }

    [Fact]
    public void Results_name_the_version_and_the_variations()
    {
        const string Line = "bench gmpb --algorithm mpso --runs 1 --instance F8 --json";
        JsonElement plain = Tool.Run(Line).AssertDone().Json, varied = Tool.Run(Line + " --drift --noise 0.5").AssertDone().Json;

        Assert.Equal(
            ("EDOLAB 2.00", 50_000), (plain.GetProperty("version").GetString(), plain.GetProperty("evaluations").GetInt32()));
        Assert.Equal((true, false), (plain.GetProperty("comparable").GetBoolean(), varied.GetProperty("comparable").GetBoolean()));
        Assert.Equal("true", varied.GetProperty("benchmarkOptions").GetProperty("drift").GetString());
        Assert.Equal("0.5", varied.GetProperty("benchmarkOptions").GetProperty("noise").GetString());
    }

    [Fact]
    public void A_suite_gives_the_mean_over_its_problems_and_marks_generated_data()
    {
        const string Line = "bench cec2022 --algorithm mpso --runs 1 --environments 1";
        JsonElement json = Tool.Run(Line + " --json").AssertDone().Json;
        static double Ratio(JsonElement result) => result.GetProperty("peakRatio").GetProperty("mean").GetDouble();
        JsonElement[] problems = [.. json.GetProperty("problems").EnumerateArray()];

        Assert.Equal(Enumerable.Range(1, 24), problems.Select(problem => problem.GetProperty("problem").GetInt32()));
        Assert.Equal(problems.Average(Ratio), Ratio(json), 1e-12);
        Assert.Equal(Ratio(problems[5]), Ratio(Tool.Run(Line + " --problem P6 --json").AssertDone().Json));
        Assert.InRange(Ratio(json), 0.1, 0.9);
        Assert.False(json.GetProperty("comparable").GetBoolean());
        Assert.Contains("not comparable with published results: the centres", Tool.Run(Line + " --problem 5").AssertDone().Out);
    }

    [Theory]
    [InlineData("gmpb --dim 9 --period 1000 --environments 3 --drift")]
    [InlineData("cec2022 --problem 8 --environments 1")]
    public void Every_vector_width_gives_the_same_bits(string benchmark)
    {
        string line = $"bench {benchmark} --algorithm mpso --runs 1 --json";
        static string Error(Outcome outcome) => outcome.AssertDone().Json.GetProperty("offlineError").GetRawText();
        foreach (string bits in new[] { "128", "512" })
        {
            ProcessStartInfo start = new(Tool.Executable, line);
            start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
            start.Environment["DOTNET_MaxVectorTBitWidth"] = bits;
            Assert.Equal(Error(Tool.Run(line)), Error(Process.Start(start)!.Finish()));
        }
    }

    [Theory]
    [InlineData("bench gmpb --instance F13", "'instance' must be F1 to F12, but is 'F13'")]
    [InlineData("bench gmpb --tau-min 2", "'tau-min' must be at most 'tau-max', 1, but is 2")]
    [InlineData("bench gmpb --noise -1", "'noise' must be a number from 0 to 1000, but is '-1'")]
    [InlineData("bench mpb --drift maybe", "'drift' must be true or false, but is 'maybe'")]
    [InlineData("bench cec2013 --problem 21", "from 1 to 20, or all, but is '21'")]
    [InlineData("bench cec2022 --problem 1 --data nowhere", "'nowhere' is no folder")]
    [InlineData("bench solar --live --algorithm mpso", "'mpso' cannot run live")]
    [InlineData("bench drifting --hold 0", "'hold' must be a whole number from 1 to 900, but is '0'")]
    [InlineData("bench drifting --problem rivls", "Did you mean 'rivals'?")]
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
