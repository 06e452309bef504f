using System.Text.Json;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class BbobTests
{
    [Fact]
    public void Values_match_COCO()
    {
        JsonElement[] cases = [.. Repository.ReferenceJson("bbob-values.json").EnumerateArray()];
        Assert.Equal(144, cases.Length);
        Assert.All(cases, reference =>
        {
            int Whole(string name) => reference.GetProperty(name).GetInt32();
            Landscape landscape = new Bbob { Function = Whole("function"), Dimension = Whole("dimension") }
                .CreateLandscapeOfRun(Whole("instance"), new RandomSource(1));

            Assert.Equal(reference.GetProperty("optimumValue").GetDouble(), -landscape.OptimumValue);
            foreach (JsonElement sample in reference.GetProperty("samples").EnumerateArray())
            {
                double expected = sample.GetProperty("value").GetDouble();
                double tolerance = 1e-9 * Math.Max(1, Math.Abs(expected));
                Assert.Equal(expected, -landscape.Evaluate(sample.GetProperty("x").Numbers()), tolerance);
            }
        });
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1_000_000)]
    [InlineData(70, 7)]
    public void Each_function_has_its_best_value_at_its_peak(int dimension, int instance) =>
        Assert.All(new Bbob { Dimension = dimension }.GetProblems(), function =>
        {
            Landscape landscape = function.CreateLandscapeOfRun(instance, new RandomSource(1));
            Assert.Equal(landscape.OptimumValue, landscape.Evaluate([.. Assert.Single(landscape.GetPeaks()).Point]), 1e-9);
        });

    [Theory]
    [InlineData(101, 0)]
    [InlineData(100, 1)]
    [InlineData(0.9, 11)]
    [InlineData(1.1e-8, 50)]
    [InlineData(0, 51)]
    public void There_are_five_targets_to_a_decade(double error, int reached) =>
        Assert.Equal(reached / 51.0, TargetsReached.ShareAt(error));

    [Fact]
    public void Targets_are_read_from_the_error_at_each_budget_within_the_run()
    {
        BenchmarkRun run = new(new Bbob { Function = 1, Dimension = 2, BudgetPerVariable = 500 }, new Mpso());
        RunResult result = run.Execute(TestContext.Current.CancellationToken);
        double ShareAt(int count) => TargetsReached.ShareAt(result.ErrorCurve.Single(point => point.Evaluations == count).Error);

        Assert.Equal(
            [("targetsReached20D", ShareAt(40)), ("targetsReached100D", ShareAt(200)), ("targetsReached", ShareAt(1000))],
            result.Measures.Skip(2).Select(measure => (measure.Key, measure.Value)));
    }

    [Fact]
    public void Bench_gives_each_function_and_their_mean()
    {
        JsonElement json = Tool.Run("bench bbob --dim 2 --budget-per-variable 20 --runs 1 --json").AssertDone().Json;
        static double Share(JsonElement measures) => measures.GetProperty("targetsReached20D").GetProperty("mean").GetDouble();

        Assert.Equal(24, json.GetProperty("problems").GetArrayLength());
        Assert.Equal(json.GetProperty("problems").EnumerateArray().Average(Share), Share(json), 1e-12);
        Tool.Run("bench bbob --function 25").AssertRefused("function", "25");
    }
}
