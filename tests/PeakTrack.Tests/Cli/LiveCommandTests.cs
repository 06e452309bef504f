using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

public class LiveCommandTests
{
    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 9);

    [Fact]
    public void A_problem_file_sets_up_a_live_run_that_resumes_with_other_limits()
    {
        using TempFolder folder = new();
        string file = folder.Write("rig.toml", """
            goal = "maximize"
            variables = [{ name = "x", low = 0, high = 10 }]
            guesses = [[2.5]]
            live = true
            max-step = 5
            async = true
            journal = "rig.journal"
            """);

        string[] replies = Tool.RunWithInput("""{"op":"ask","count":9}""" + "\n" + """{"op":"optima"}""", "serve", file)
            .AssertDone().Out.Split('\n');
        double[] points =
            [.. JsonElement.Parse(replies[0]).GetProperty("trials").EnumerateArray().Select(t => t.Coordinates()[0])];

        Assert.Equal((9, 2.5), (points.Length, points[0]));
        Assert.InRange(points.Max() - points.Min(), 0, 0.5);
        Assert.Equal("model", JsonElement.Parse(replies[1]).Word("algorithm"));
        Assert.Contains("The limits or the guesses have changed", Tool.Run("serve --max-step 4", file).AssertDone().Error);
        Assert.Contains("The new guess is not used", Tool.Run("serve --guess 7", file).AssertDone().Error);
        Tool.Run("serve --async false", file).AssertRefused("'async'");
    }

    [Fact]
    public void The_tool_says_when_it_holds_the_machine_and_when_it_tunes_again()
    {
        string[] values = ["1", "1.01", "null", "null", "null", "0.99"];
        string requests = string.Join('\n', values.Select((value, i) => $$"""
            {"op":"ask"}
            {"op":"tell","trial":{{i + 1}},"value":{{value}}}
            {"op":"optima"}
            """));

        Outcome serve = Tool.RunWithInput(requests, "serve --maximize --var x=0:1 --live --guess 0.5 --seed 1").AssertDone();
        string[] replies = serve.Out.TrimEnd().Split('\n');

        Assert.Contains("have all failed", serve.Error);
        Assert.Contains("\"event\":\"holding\"", replies[^5]);
        Assert.Contains("have all failed", JsonElement.Parse(replies[^4]).Word("holdReason"));
        Assert.Contains("\"event\":\"tuning\"", replies[^2]);
        Assert.False(JsonElement.Parse(replies[^1]).TryGetProperty("holding", out _));
    }

    [Fact]
    public void Text_and_json_mark_a_prediction()
    {
        Optimum best = new(1, [2], 7) { Uncertainty = 0.5 };
        TrackerResult result = RecordedRuns.WarmStart([best], best) with { BestMeasured = new(null, [3], 8) };
        RunOutput output = new(Line);

        Assert.Equal(
            [["id", "value", "uncertainty", "x0"], ["1", "7", "0.5", "2"], ["measured", "8", "-", "3"]], output.Rows(result, false));
        Assert.Contains("(predicted, +/- 0.5", RunOutput.Brief(result));
        Assert.Contains(
            """
            "value":7,"predicted":true,"uncertainty":0.5},"bestMeasured":{"id":null,"point":{"x0":3},"value":8},
            """,
            Json.Line(writer => output.WriteResult(writer, result)));
    }
}
