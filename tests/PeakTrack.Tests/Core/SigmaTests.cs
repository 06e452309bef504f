using System.Text;
using PeakTrack.Cli.Link;

namespace PeakTrack.Tests;

/// <summary>A value's standard error, on each of its ways in and out.</summary>
public sealed class SigmaTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_reaches_the_optimizer_from_rows_answers_and_observations_and_again_in_a_replay()
    {
        Obedient first = new(), second = new();
        TrackerOptions options =
            new() { Seed = 1, Journal = _folder.PathOf("j"), Data = [new([0, 0], 1) { Sigma = 0.5 }, new([1, 0], 1)] };
        using (Tracker tracker = new(Functions.Square, Goal.Minimize, options with { Algorithm = first }))
        {
            tracker.Tell(tracker.Ask(), new Evaluation(2) { Sigma = 0.25 });
            tracker.Tell(tracker.Ask(), new Evaluation(2) { Sigma = double.NaN });
            tracker.Observe(new Observation([2, 2], 3) { Sigma = 4 });
        }

        using Tracker resumed = new(Functions.Square, Goal.Minimize, options with { Algorithm = second });

        Assert.Equal([0.5, 0, 0.25, 0, 4], first.Sigmas);
        Assert.Equal(first.Sigmas, second.Sigmas);
    }

    [Theory]
    [InlineData("-1", "but is -1")]
    [InlineData("Infinity", "but is Infinity")]
    [InlineData("\"0,1\"", "'sigma' must be a number")]
    [InlineData("[1]", "'sigma' must be a number")]
    public void A_bad_one_is_refused_and_the_trial_stays_open(string sigma, string cause)
    {
        string[] replies = Tool.RunWithInput($$"""
            {"op":"ask"}
            {"op":"tell","trial":1,"value":1,"sigma":{{sigma}}}
            {"op":"observe","point":{"x":1},"value":1,"sigma":{{sigma}}}
            {"op":"tell","trial":1,"value":null,"sigma":-1}
            """, "serve --minimize --var x=0:1").AssertDone().Out.Split('\n');

        Assert.Contains(cause, replies[1]);
        Assert.Matches("error.*sigma", replies[2]);
        Assert.Contains("\"evaluations\":1", replies[3]);
    }

    [Theory]
    [InlineData("x", "sigma")]
    [InlineData("sigma", "sigma_")]
    public void The_export_has_it_and_reads_back(string variable, string column)
    {
        string serve = $"serve --minimize --var {variable}=0:1 --journal";
        string first = _folder.PathOf("1"), second = _folder.PathOf("2");
        Tool.RunWithInput($$"""
            {"op":"observe","point":{"{{variable}}":1},"value":2,"sigma":0.125}
            {"op":"observe","point":{"{{variable}}":0},"value":3,"sigma":null}
            """, serve, first).AssertDone();
        string table = Tool.Run("export", first).AssertDone().Out;

        Tool.Run(serve, second, "--data", _folder.Write("t.csv", table)).AssertDone();

        Assert.EndsWith($"source,{column}\n,0,,1,2,ok,,observed,0.125\n,0,,0,3,ok,,observed,\n", table.ReplaceLineEndings("\n"));
        Assert.Equal(table.Replace("observed", "imported", StringComparison.Ordinal), Tool.Run("export", second).Out);
    }

    [Fact]
    public void A_program_prints_it_behind_its_value()
    {
        static Evaluation Read(string line) => Reply.Read(Encoding.UTF8.GetBytes(line), new double[1]);

        Assert.Equal(0.5, Read("2 sigma=0.5 -1").Sigma);
        Assert.True(Read("2 -1 Sigma=5e-1 changed") is { Sigma: 0.5, Changed: true, Constraints.Span: [-1] });
        Assert.Contains("'sigma=' needs", Assert.Throws<FormatException>(() => Read("2 -1 sigma=-1")).Message);
        Assert.Contains("'sigma=' needs", Assert.Throws<FormatException>(() => Read("2 -1 sigma= 1")).Message);
    }
}
