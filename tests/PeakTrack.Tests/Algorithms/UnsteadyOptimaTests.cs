using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Adaptive;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>Under noise, outliers and drift, the default algorithm's answer is right whenever a run is stopped.</summary>
public class UnsteadyOptimaTests
{
    private static IEnumerable<int> Seeds => Enumerable.Range(1, 20);

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void An_outlier_among_noise_never_becomes_the_answer(double outlier) => Assert.All(Seeds, seed =>
    {
        RandomSource random = new(seed);
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 3000, seed));
        Evaluation Objective(double[] x) => random.Index(100) == 0 ? outlier : 1 + Sphere(x) + (0.02 * random.Normal());
        tracker.Drive(Objective, 1000);
        while (tracker.Drive(Objective, 5).Count > 0)
        {
            Assert.Equal(tracker.Best, Assert.Single(tracker.Optima));
            Assert.Equal(1, tracker.Best!.Value, 0.2);
            Assert.InRange(tracker.Best.DistanceTo(0, 0), 0, 0.3);
        }
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Two_outliers_among_the_first_repeats_do_not_pass_for_noise(double deviation)
    {
        RandomSource random = new(1);
        ChannelNoise noise = new(channels: 1);
        double[] readings = [.. Enumerable.Range(0, 40).Select(i => i is 2 or 5 ? 1000 : deviation * random.Normal())];
        for (int i = 1; i < readings.Length; i++)
        {
            noise.Observe([readings[i - 1]], [readings[i]]);
            Assert.InRange(noise.Deviation, 0, 2 * deviation);
        }

        Assert.Equal(deviation > 0, noise.IsNoisy);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void The_edge_of_a_noisy_plateau_is_no_optimum(double swing) => Assert.All(Seeds, seed =>
    {
        RandomSource random = new(seed);
        Tracker tracker = new(SearchSpace.Cube(3, -5, 5), Goal.Maximize, Options("adaptive", 4000, seed));
        tracker.OptimumAppeared += (_, news) => Assert.InRange(news.Optimum.DistanceTo(2, 1, 1), 0, 1);

        tracker.Drive(x => Math.Exp(-Geometry.SquaredDistance(x, [2, 1, 1]) / 4) - (3 * Math.Max(0, -3.5 - x[0]))
            + (swing * Math.Sin(tracker.Evaluations / 240.0)) + (0.01 * random.Normal()));

        Assert.Single(tracker.Optima);
    });

    [Fact]
    public void Whole_number_optima_two_steps_apart_are_listed_under_noise() => Assert.All(Seeds, seed =>
    {
        RandomSource random = new(seed);
        SearchSpace line = new(new Variable("x", 0, 10, VariableKind.Whole));
        Tracker tracker = new(line, Goal.Maximize, Options("adaptive", 20_000, seed));

        tracker.Drive(x => (10 * (x[0] % 2)) + (0.5 * x[0]) + (0.1 * random.Normal()));

        // Not every lesser one is found, but the best is, and nothing else is listed.
        Assert.Equal(9, tracker.Optima[0].Point[0]);
        Assert.InRange(tracker.Optima.Count, 3, 5);
        Assert.All(tracker.Optima, optimum => Assert.Equal(1, optimum.Point[0] % 2));
    });

    [Fact]
    public void A_lesser_hill_is_not_dropped_while_the_gain_swings() => Assert.All(Seeds, seed =>
    {
        RandomSource random = new(seed);
        Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 5000, seed));
        double Hill(double[] x, params double[] top) => Math.Exp(-Geometry.SquaredDistance(x, top) / 3);
        Evaluation Objective(double[] x) => (0.01 * random.Normal())
            + (Math.Max(Hill(x, 2, 1), 0.8 * Hill(x, -2, -2)) * (1 + (0.3 * Math.Sin(tracker.Evaluations / 240.0))));
        tracker.OptimumVanished += (_, news) => Assert.Fail($"{news.Optimum} was dropped.");

        tracker.Drive(Objective);

        Assert.Equal(2, tracker.Optima.Count);
    });

    [Fact]
    public void The_floor_of_a_valley_that_drifts_slowly_is_no_optimum() => Assert.All(Seeds, seed =>
    {
        Tracker tracker = new(SearchSpace.Cube(3, -5, 5), Goal.Minimize, Options("adaptive", 2000, seed));
        double[] Top() => [1 + (2e-5 * tracker.Evaluations), -1, 0.5];
        tracker.OptimumAppeared += (_, news) => Assert.InRange(news.Optimum.DistanceTo(Top()), 0, 0.5);

        tracker.Drive(x => Geometry.SquaredDistance(x, Top()) + (30 * Math.Pow(x.Sum() - Top().Sum(), 2)));

        Assert.Single(tracker.Optima);
    });

    [Fact]
    public void A_top_that_circles_is_followed_through_its_turns_and_never_listed_twice() => Assert.All(Seeds, seed =>
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 3000, seed));
        double[] Top() => [3 * Math.Cos(tracker.Evaluations / 10 / 24.0), 3 * Math.Sin(tracker.Evaluations / 10 / 24.0)];
        Evaluation Objective(double[] x) => Geometry.SquaredDistance(x, Top());
        tracker.Drive(Objective, 400);
        List<double> misses = [];
        while (tracker.Drive(Objective, 5).Count > 0)
        {
            misses.Add(Assert.Single(tracker.Optima).DistanceTo(Top()));
        }

        Assert.InRange(misses.Count(miss => miss > 0.5), 0, misses.Count / 10);
    });
}
