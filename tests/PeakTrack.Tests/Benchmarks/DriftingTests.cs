using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class DriftingTests
{
    public static TheoryData<DriftingProblem> Problems => [.. Scenario.Of(DriftingProblem.All).Select(one => one.Problem)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The value at 0.4 in every variable and the optimum, at time 0.3, and the gap: from NumPy and SciPy.</summary>
    [Theory]
    [InlineData(DriftingProblem.Hartmann3InTime, 0.47001340145, 0.96998418, 1.183)]
    [InlineData(DriftingProblem.StyblinskiInOrbit, 49.17274575141, 156.66466281, 131.9)]
    [InlineData(DriftingProblem.Hartmann6InTime, 0.76934087463, 1.29058128, 2.436)]
    [InlineData(DriftingProblem.Hartmann6InOrbit, 0.70491924329, 3.32236794, 3.231)]
    public void The_tuning_problems_have_independent_values(DriftingProblem problem, double value, double optimum, double gap)
    {
        Scenario scenario = Scenario.Of(problem).Single();
        Surface surface = scenario.At(0.3);

        Assert.Equal(value, surface.ValueAt([.. Enumerable.Repeat(0.4, scenario.Dimension)]), 1e-9);
        Assert.Equal(optimum, surface.FindPeaks().Max(peak => peak.Value), 1e-6);

        // The medians are those of different random samples.
        Assert.Equal(1, scenario.Gap / gap, 0.03);
    }

    [Theory, MemberData(nameof(Problems))]
    public void No_point_beats_the_optimum_and_a_random_one_scores_about_1(DriftingProblem problem)
    {
        Scenario scenario = Scenario.Of(problem).Single();
        RandomSource random = new(1);
        List<double> regrets = [];
        for (int i = 0; i <= 40; i++)
        {
            Surface surface = scenario.At(i / 40.0);
            Peak top = surface.FindPeaks().MaxBy(peak => peak.Value)!;
            Assert.All(top.Point, x => Assert.InRange(x, 0, 1));
            double RegretAt(IEnumerable<double> point) => (top.Value - surface.ValueAt([.. point])) / scenario.Gap;
            for (int k = 0; k < 100; k++)
            {
                regrets.Add(RegretAt(top.Point.Select(_ => random.Uniform())));
                Assert.InRange(RegretAt(top.Point.Select(x => Math.Clamp(x + (0.002 * random.Normal()), 0, 1))), -1e-9, 0.1);
            }
        }

        Assert.InRange(regrets.Min(), 0, 1);
        Assert.Equal(1, regrets.Chunk(100).Average(sample => sample.Order().ElementAt(50)), 0.1);
    }

    [Theory]
    [InlineData(DriftingProblem.Rivals, 3)]
    [InlineData(DriftingProblem.Crowd, 4)]
    [InlineData(DriftingProblem.Cones, 3)]
    public void Hills_take_turns_at_being_the_highest(DriftingProblem problem, int leaders) => Assert.Equal(
        leaders,
        Enumerable.Range(0, 101).Select(i => Scenario.Of(problem)[0].At(i / 100.0).FindPeaks().Where(peak => peak.IsVisible))
            .DistinctBy(peaks => peaks.MaxBy(peak => peak.Value)!.Id).Count());

    [Fact]
    public void The_groups_part_the_problems_and_each_comes_with_both_holds_and_noises()
    {
        static IReadOnlyList<Benchmark> Members(string group) => new Drifting().With("problem", group).GetProblems();

        Assert.Equal((16, 36), (Members("tuning").Count, Members("held-out").Count));
        Assert.Equal(new Drifting().GetProblems(), [.. Members("tuning"), .. Members("held-out")]);
        Assert.Equal(
            [(1, 0), (1, 0.05), (100, 0), (100, 0.05)],
            Members("jump").Cast<Drifting>().Select(member => (member.Hold!.Value, member.Noise!.Value)));
        Assert.Equal((8, "jump hold=100 noise=0.05"), Members("jump")[^1].Member);
        Assert.Contains("'hold'", Assert.Throws<InputException>(new Drifting { Hold = 0 }.Validate).Message);
        Assert.Contains(
            "'problem'", Assert.Throws<InputException>(new Drifting { Problem = (DriftingProblem)99 }.Validate).Message);
    }

    [Fact]
    public void Holding_samples_the_same_flow_of_time()
    {
        Drifting benchmark = new() { Problem = DriftingProblem.Rivals, Hold = 1, Noise = 0.05 };
        Landscape flowing = benchmark.CreateLandscape(new RandomSource(3));
        Landscape held = (benchmark with { Hold = 100 }).CreateLandscape(new RandomSource(3));

        Assert.Equal((900, 9), (flowing.Environments, held.Environments));
        Assert.Equal(0.05 * Scenario.Of(benchmark.Problem)[0].Gap, held.Noise);
        for (int i = 1; i < 900; i++)
        {
            flowing.Change();
            if (i % 100 == 0)
            {
                Assert.NotEqual(flowing.Evaluate([0.3, 0.3]), held.Evaluate([0.3, 0.3]));
                held.Change();
                Assert.Equal(flowing.Evaluate([0.3, 0.3]), held.Evaluate([0.3, 0.3]));
            }
        }
    }

    [Fact]
    public void The_regrets_are_those_of_the_points_evaluated_and_of_the_best_point_now()
    {
        Drifting benchmark = new() { Problem = DriftingProblem.Tide, Hold = 1, Noise = 0.05 };
        Shortfalls seen = new();
        RunResult result = new BenchmarkRun(benchmark, new Spsa()).Execute([seen], Token);
        double gap = Scenario.Of(benchmark.Problem)[0].Gap;

        Assert.Equal(900, result.Evaluations);
        Assert.Equal(result.Measures["offlineError"] / gap, result.Measures["paidRegret"], 1e-9);
        Assert.Equal(seen.OfBest.Chunk(3).Average(three => three[2] / gap ?? 1), result.Measures["reportedRegret"], 1e-9);
    }

    private sealed class Shortfalls : IRunObserver
    {
        public List<double?> OfBest { get; } = [];

        public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker) =>
            OfBest.Add(tracker.Best is { } best ? landscape.OptimumValue - landscape.Evaluate([.. best.Point]) : null);
    }
}
