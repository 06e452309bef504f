using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>What the default algorithm lists is true, whatever the constraints, the valleys and the readings.</summary>
public class TrueOptimaTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    /// <summary>A convex problem has one optimum. It is built around a point at which the gradient is held by the limits.</summary>
    [Fact]
    public void A_random_convex_problem_has_exactly_one_optimum_at_any_time() =>
        Gen.Select(Gen.Long, Gen.Int[2, 8], Gen.Int[0, 4]).Check(input =>
        {
            (long seed, int dimension, int limits) = input;
            RandomSource random = new(seed);
            double[] Draw(double size) => [.. Enumerable.Range(0, dimension).Select(_ => random.Uniform(-size, size))];
            double[] top = Draw(3);
            double[][] axes = [.. Enumerable.Range(0, 2 * dimension).Select(_ => Draw(Math.Pow(30, random.Uniform())))];
            (double[] Normal, double Bend, double Price)[] walls =
                [.. Enumerable.Range(0, Math.Min(limits, dimension)).Select(_ => (Draw(1), random.Uniform(), random.Uniform(1, 50)))];
            TrackerOptions options = Options("adaptive", 600 * dimension, seed) with { Constraints = walls.Length };
            Tracker tracker = new(SearchSpace.Cube(dimension, -5, 5), Goal.Minimize, options);
            tracker.OptimumAppeared += (_, news) => Assert.InRange(news.Optimum.DistanceTo(top), 0, 1e-3);

            tracker.Drive(x =>
            {
                double[] y = [.. x.Zip(top, (a, b) => a - b)];
                double value = axes.Sum(axis => Math.Pow(Geometry.Dot(axis, y), 2))
                    - walls.Sum(w => w.Price * Geometry.Dot(w.Normal, y));
                double[] levels = [.. walls.Select(w => Geometry.Dot(w.Normal, y) + (w.Bend * Sphere(y)))];
                return new Evaluation(value) { Constraints = levels };
            });

            Assert.Single(tracker.Optima);
        }, cases: 60);

    [Theory, MemberData(nameof(Seeds))]
    public void On_a_sharp_ridge_or_among_kinks_only_the_top_is_listed(int seed)
    {
        Func<double[], double>[] kinked =
            [y => (y[0] * y[0]) + (30 * Math.Abs(y[1])), y => Math.Max(Math.Abs(y[0]), 30 * Math.Abs(y[1]))];
        Assert.All(kinked, f => AssertOnlyOptimumIs([1, -0.5], 0.05, seed, 6000, x => f(Turned(x, seed))));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_thin_curved_valley_has_one_optimum(int seed) => AssertOnlyOptimumIs([1, -0.5], 0.001, seed, 2500, x =>
        Turned(x, seed) is [var u, var v] ? (u * u) + (1e6 * Math.Pow(v - (0.15 * u * u), 2)) : 0);

    [Theory, MemberData(nameof(Seeds))]
    public void A_pass_or_fail_limit_has_one_optimum(int seed) => AssertOnlyOptimumIs([1, -0.5], 0.05, seed, 8000, x =>
        Turned(x, seed) is var y && y[0] < 0 ? double.NaN : Sphere(y) + (3 * y[0]));

    [Theory, MemberData(nameof(Seeds))]
    public void Outputs_rounded_to_six_digits_do_not_fake_an_optimum(int seed) => AssertOnlyOptimumIs(
        [1, 1], 0.02, seed, 3000, x => Constrained(Text.Round(Sphere(x) + 3, 6), Text.Round(3 - x[0] - x[1], 6) - 1), 1);

    [Fact]
    public void The_textbook_designs_are_solved_in_a_few_hundred_evaluations_without_a_false_optimum()
    {
        Benchmark designs = Catalog.BuiltIn.FindBenchmark("designs").With("problem", "1-5").With("budget", "3000");
        Assert.All(designs.GetProblems(), design =>
        {
            RunResult run = new BenchmarkRun(design, new Adaptive()).Execute(TestContext.Current.CancellationToken);

            Assert.InRange(run.Measures["evaluationsToSolve"], 1, 500);
            Assert.Equal((1, 0), (run.Measures["optimaListed"], run.Measures["falseOptima"]));
        });
    }

    [Theory]
    [InlineData(5, 60)]
    [InlineData(20, 120)]
    public void A_smooth_bowl_costs_only_a_few_gradients(int dimension, int budget)
    {
        Tracker tracker = new(SearchSpace.Cube(dimension, -4, 6), Goal.Minimize, Options("adaptive", budget));
        tracker.Drive(x => Sphere(x));

        Assert.InRange(tracker.Best!.Value, 0, 1e-8);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 0.02)]
    [InlineData(1000, 0)]
    [InlineData(1000, 0.02)]
    public void Outliers_in_either_direction_are_not_believed(double outlier, double deviation)
    {
        // Under noise, a top is listed a little too early in a few runs of a thousand.
        Exception[] faults = [.. Enumerable.Range(1, 60).Select(seed => Record.Exception(() => Run(seed))).OfType<Exception>()];

        Assert.True(faults.Length <= (deviation > 0 ? 1 : 0), string.Join('\n', faults.Select(fault => fault.Message)));

        void Run(int seed)
        {
            RandomSource random = new(seed);
            TrackerResult result = AssertOnlyOptimumIs([1, -2], 0.3, seed, 3000, x =>
                random.Index(100) == 0 ? outlier : 1 + Sphere([x[0] - 1, x[1] + 2]) + (deviation * random.Normal()));

            Assert.Equal(1, result.Best!.Value, 0.2);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_noisy_constraint_is_no_change_and_is_kept(int seed)
    {
        RandomSource noise = new(seed);

        TrackerResult result = AssertOnlyOptimumIs(
            [1, 1], 0.4, seed, 4000, x => Constrained(Sphere(x), 2 - x[0] - x[1] + (0.05 * noise.Normal())), 1);

        Assert.Equal(0, result.Changes);
        Assert.InRange(result.Best!.Point.Sum(), 1.975, 2.15);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-0.5)]
    public void A_constraint_that_moves_is_a_change_and_its_optimum_keeps_its_id(double move)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 2000) with { Constraints = 1 });
        tracker.Drive(x => Constrained(Sphere(x), 2 + (tracker.Evaluations < 1000 ? 0 : move) - x[0] - x[1]));

        Assert.Equal((1, 1), (tracker.Changes, Assert.Single(tracker.Optima).Id));
        Assert.InRange(tracker.Best!.DistanceTo(1 + (move / 2), 1 + (move / 2)), 0, 1e-4);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0, 0.3)]
    public void Two_hills_stay_listed_while_the_level_or_the_gain_swings(double level, double gain) =>
        Assert.All(Enumerable.Range(1, 4), seed =>
        {
            RandomSource noise = new(seed);
            Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 5000, seed));
            tracker.Drive(x =>
            {
                double swing = Math.Sin(tracker.Evaluations / 240.0);
                double hills = Math.Max(Math.Exp(-Sphere([x[0] - 2, x[1] - 1]) / 3), 0.8 * Math.Exp(-Sphere([x[0] + 2, x[1] + 2]) / 3));
                return (hills * (1 + (gain * swing))) + (level * swing) + (0.01 * noise.Normal());
            });

            Assert.Equal([-2, 2], tracker.Optima.Select(optimum => Math.Round(optimum.Point[0])).Order());
        });

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void An_optimum_that_never_rests_stays_listed_under_one_id_and_is_best(int hold)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 1500));
        double Angle() => tracker.Evaluations / hold * hold / 240.0;
        double[] Centre() => [3 * Math.Cos(Angle()), 3 * Math.Sin(Angle())];
        Evaluation Objective(double[] x) => Geometry.SquaredDistance(x, Centre());
        tracker.Drive(Objective, 300);
        List<double> misses = [];
        while (tracker.Drive(Objective, 5).Count > 0)
        {
            Assert.Equal(tracker.Best, Assert.Single(tracker.Optima));
            Assert.Equal(1, tracker.Best!.Id);
            misses.Add(tracker.Best.DistanceTo(Centre()));
        }

        Assert.InRange(misses.Average(), 0, 0.35);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Known_whole_number_points_are_not_paid_for_again(int seed)
    {
        SearchSpace grid = new("abc".Select(name => new Variable($"{name}", 1, 12, VariableKind.Whole)));
        Tracker tracker = new(grid, Goal.Minimize, Options("adaptive", 300, seed) with { Informed = true });

        List<double[]> points = tracker.Drive(x => Sphere([x[0] - 3, x[1] - 8, x[2] - 5]));

        Assert.Equal(0, tracker.Best!.Value);
        Assert.InRange(points.DistinctBy(x => (x[0], x[1], x[2])).Count(), 270, 300);
    }

    [Fact]
    public void A_move_late_in_a_long_run_is_published_at_once()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 40_000) with { Informed = true });
        tracker.Drive(x => Geometry.Distance(x, [1, 1]), 30_300);
        List<Optimum> moves = [];
        tracker.OptimumMoved += (_, news) => moves.Add(news.Optimum);

        tracker.NotifyChange();
        tracker.Drive(x => Geometry.Distance(x, [1.2, 1]), 50);

        Assert.Contains(moves, optimum => optimum.DistanceTo(1.2, 1) < 0.02);
    }

    [Fact]
    public void Ids_stay_with_the_teeth_of_the_solar_string()
    {
        RunResult run = new BenchmarkRun(new SolarString(), new Adaptive()).Execute(TestContext.Current.CancellationToken);

        Assert.InRange(run.Measures["recall"], 0.9, 1);
        Assert.InRange(run.Measures["idSwitches"], 0, 0.01);
    }

    private static Evaluation Constrained(double value, double constraint) => new(value) { Constraints = new[] { constraint } };

    /// <summary>Coordinates about (1, −0.5), turned by an angle.</summary>
    private static double[] Turned(double[] x, double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        return [(cosine * (x[0] - 1)) - (sine * (x[1] + 0.5)), (sine * (x[0] - 1)) + (cosine * (x[1] + 0.5))];
    }

    /// <summary>No other point is ever listed, and in the end that one is.</summary>
    private static TrackerResult AssertOnlyOptimumIs(
        double[] top, double within, int seed, int budget, Func<double[], Evaluation> objective, int constraints = 0)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", budget, seed) with { Constraints = constraints });
        tracker.OptimumAppeared += (_, news) => Assert.InRange(news.Optimum.DistanceTo(top), 0, within);
        tracker.Drive(objective);

        Assert.InRange(Assert.Single(tracker.Optima).DistanceTo(top), 0, within);
        return tracker.GetResult();
    }
}
