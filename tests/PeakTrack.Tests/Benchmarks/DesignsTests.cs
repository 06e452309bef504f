using System.Text.Json;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class DesignsTests
{
    public static TheoryData<int> Problems => [.. Enumerable.Range(1, 11)];

    [Theory]
    [MemberData(nameof(Problems))]
    public void The_known_optimum_has_its_value_and_stands(int problem)
    {
        ConstrainedLandscape landscape = Create(problem);
        double[] best = [.. Assert.Single(landscape.GetPeaks()).Point];

        Assert.InRange(landscape.OptimumValue - landscape.Credit(best), 0, 1e-8 * Math.Abs(landscape.OptimumValue));
        Assert.False(OptimumJudge.IsFalse(landscape, best));
    }

    [Theory]
    [MemberData(nameof(Problems))]
    public void A_random_point_is_no_optimum_and_no_worse_than_the_worst(int problem)
    {
        ConstrainedLandscape landscape = Create(problem);
        RandomSource random = new(problem);
        for (int i = 0; i < 100; i++)
        {
            double[] point = [.. landscape.Space.Variables.Select(variable => random.Uniform(variable.Low, variable.High))];
            Assert.InRange(landscape.Credit(point), landscape.WorstValue, landscape.OptimumValue);
            Assert.True(OptimumJudge.IsFalse(landscape, point));
        }
    }

    [Theory]
    [InlineData(0.6116032683, 3.442104579, false)]
    [InlineData(0.6, 3.4111, true)]
    public void A_lesser_optimum_stands_and_a_point_on_its_constraint_does_not(double x, double y, bool isFalse)
    {
        Assert.True(Create(11).IsFeasible([x, y]));
        Assert.Equal(isFalse, OptimumJudge.IsFalse(Create(11), [x, y]));
    }

    [Theory]
    [InlineData(0.055)]
    [InlineData(0.06)]
    public void A_point_wedged_in_the_curved_valley_of_the_spring_is_false(double wire)
    {
        // The widest coil that the shear allows, and the fewest turns that the deflection allows.
        double k = 12566 * Math.Pow(wire, 3) * (1 - (1 / (5108 * wire * wire)));
        double coil = (wire + k + Math.Sqrt(Math.Pow(wire + k, 2) - (16 * k * wire))) / 8 * (1 - 1e-12);
        double[] point = [wire, coil, 71785 * Math.Pow(wire, 4) / Math.Pow(coil, 3) * (1 + 1e-12)];

        Assert.True(Create(1).IsFeasible(point));
        Assert.True(OptimumJudge.IsFalse(Create(1), point));
    }

    [Fact]
    public void Only_a_feasible_point_solves_a_problem()
    {
        // Points that break g24's constraints beat its optimum, and most searches meet one at once.
        BenchmarkRun run = new(new Designs { Budget = 20 }.With("problem", "11"), new Mpso());
        RunResult brief = run.Execute(TestContext.Current.CancellationToken);
        run = run with { Benchmark = run.Benchmark.With("budget", "30000") };
        RunResult full = run.Execute(TestContext.Current.CancellationToken);

        Assert.Equal((0, 20), (brief.Measures["solved"], brief.Measures["evaluationsToSolve"]));
        Assert.Equal(1, full.Measures["solved"]);
        Assert.InRange(full.Measures["evaluationsToSolve"], 21, 29_999);
        Assert.All(full.ErrorCurve, point => Assert.InRange(point.Error, 0, 5.51));
    }

    [Fact]
    public void A_range_of_problems_keeps_their_numbers_and_names()
    {
        JsonElement json = Tool.Run("bench designs --problem 8-9 --budget 10 --runs 1 --json").AssertDone().Json;
        Assert.Equal(["8 g04", "9 g06"], json.GetProperty("problems").EnumerateArray()
            .Select(problem => $"{problem.GetProperty("problem")} {problem.GetProperty("name")}"));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("5-1")]
    [InlineData("6-12")]
    [InlineData("1-")]
    [InlineData("1-2-3")]
    public void A_bad_range_is_refused(string range) =>
        Tool.Run("bench designs --problem", range).AssertRefused("problem", range);

    private static ConstrainedLandscape Create(int problem) =>
        (ConstrainedLandscape)new Designs { FirstProblem = problem, LastProblem = problem }.CreateLandscape(new RandomSource(1));
}
