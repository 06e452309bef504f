using System.Text.Json;

namespace PeakTrack.Tests;

/// <summary>From a machine's readings to what the tool says about its conditions, through the real model.</summary>
public class ScheduleTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_schedule_has_the_best_setting_where_the_run_has_been_and_none_elsewhere(int seed)
    {
        using TempFolder folder = new();
        string journal = folder.PathOf("run.journal");
        Variable[] conditions = [new("load", 0, 1), Variable.Choice("fuel", "gas", "oil")];
        using (Tracker tracker = new(
            new SearchSpace(new Variable("x", 0, 1)), Goal.Minimize, new() { Seed = seed, Context = conditions, Journal = journal }))
        {
            for (int i = 0; i < 100; i++)
            {
                double load = 0.25 + (0.25 * Math.Sin(i / 3.0));
                Trial trial = tracker.Ask(new() { Context = [load, 0] });
                tracker.Tell(trial, load + Math.Pow(trial.Point[0] - 0.2 - load, 2));
            }
        }

        string[] rows = Tool.Run("export --schedule", journal).AssertDone().Out.TrimEnd().Split('\n');

        Assert.Equal("load,fuel,x,value,uncertainty,id,status", rows[0]);
        Assert.Equal(1 + (11 * 2), rows.Length);
        Assert.Contains("1,gas,,,,,no evidence", rows);
        Assert.Contains("0.2,oil,,,,,no evidence", rows);
        Assert.All([0.1, 0.2, 0.3, 0.4], (double load) =>
        {
            string[] cells = rows.Single(row => row.StartsWith($"{Text.Of(load)},gas,", StringComparison.Ordinal)).Split(',');
            Assert.Equal("ok", cells[^1]);
            Assert.Equal(0.2 + load, Text.ToNumber(cells[2], "x"), 0.03);
            Assert.Equal(load, Text.ToNumber(cells[3], "The value"), 0.01);
        });
    }

    [Fact]
    public void In_the_demo_tuning_beats_leaving_alone_and_telling_beats_both()
    {
        JsonElement[] demos = [.. Enumerable.Range(1, 3).Select(seed => Tool.Run($"demo plant --json --seed {seed}").AssertDone().Json)];
        double Loss(string run) => demos.Average(demo => demo.GetProperty(run).GetProperty("loss").GetDouble());

        Assert.InRange(Loss("notTold"), Loss("told"), Loss("leftAlone"));
        Assert.InRange(Loss("told"), 0, Loss("notTold") / 2);
        Tool.Run("demo plant --algorithm spsa").AssertRefused("'spsa' cannot use conditions");
    }
}
