using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Adaptive;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The default algorithm's quality in each regime, on small cases, each over several seeds.</summary>
public class AdaptiveTests
{
    private static readonly double[] Heights = [1, 0.8, 0.6];

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory, MemberData(nameof(Seeds))]
    public void Static_optima_are_each_reported_once_and_precisely(int seed)
    {
        TrackerResult result = Minimize(seed, Square, 4000, (x, _) => Himmelblau(x));

        Assert.Equal(4, result.Optima.Count);
        Assert.All(HimmelblauMinima, minimum => Assert.Single(result.Optima, optimum => optimum.DistanceTo(minimum) < 1e-3));
    }

    [Theory]
    [InlineData(1, 100, 1e-3)]
    [InlineData(2, 200, 1e-4)]
    [InlineData(10, 500, 1e-2)]
    [InlineData(100, 12_000, 1e-4)]
    [InlineData(200, 12_000, 1e-2)]
    public void A_small_budget_gives_a_useful_answer(int dimension, int budget, double error) =>
        Assert.InRange(Minimize(1, SearchSpace.Cube(dimension, -4, 6), budget, (x, _) => Sphere(x)).Best!.Value, 0, error);

    [Fact]
    public void In_many_variables_a_short_run_is_better_than_the_middle_of_the_box() => Assert.All(Enumerable.Range(1, 5), seed =>
        Assert.InRange(Minimize(seed, SearchSpace.Cube(100, -4, 6), 500, (x, _) => Sphere(x)).Best!.Value, 0, 50));

    [Fact]
    public void Under_noise_the_answer_is_seldom_clearly_worse_than_a_measured_point()
    {
        const double Noise = 0.01;
        bool IsClearlyWorse(int seed)
        {
            RandomSource random = new(seed);
            Tracker tracker = new(SearchSpace.Cube(4, -4, 6), Goal.Minimize, Options("adaptive", 80, seed));
            double lowest = tracker.Drive(x => Sphere(x) + (Noise * random.Normal())).Min(x => Sphere(x));
            return Sphere([.. tracker.Best!.Point]) > lowest + (10 * Noise);
        }

        Assert.InRange(Enumerable.Range(1, 40).Count(IsClearlyWorse), 0, 2);
    }

    [Fact]
    public void Hills_that_sway_under_noise_are_listed_where_they_are()
    {
        static double[] Top(int k, long n) =>
            [(5 * (k / 2)) - 2.5 + (0.8 * Math.Sin((n / 1800.0) + k)), (5 * (k % 2)) - 2.5 + (0.8 * Math.Cos((n / 2300.0) + k))];
        List<bool> areListed = [];
        foreach (int seed in Enumerable.Range(1, 10))
        {
            RandomSource random = new(seed);
            Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 20_000, seed));
            Evaluation Read(double[] x) => (0.02 * random.Normal()) + Enumerable.Range(0, 4)
                .Max(k => (1.2 - (0.1 * k)) * Math.Exp(-Geometry.SquaredDistance(x, Top(k, tracker.Evaluations)) / 2));
            tracker.Drive(Read, 10_000);
            while (tracker.Drive(Read, 1000).Count > 0)
            {
                areListed.AddRange(Enumerable.Range(0, 4)
                    .Select(k => tracker.Optima.Any(optimum => optimum.DistanceTo(Top(k, tracker.Evaluations)) < 0.4)));
            }
        }

        Assert.InRange(areListed.Average(isListed => isListed ? 1.0 : 0), 0.92, 1);
    }

    [Theory]
    [InlineData(1.0 / (1 << 30))]
    [InlineData(1 << 30)]
    public void Scaling_the_objective_without_rounding_changes_no_point(double factor)
    {
        List<double[]> Points(double scale)
        {
            RandomSource noise = new(1);
            Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 12_000));
            double Noise() => tracker.Evaluations > 8000 ? 0.01 * noise.Normal() : 0;
            return tracker.Drive(x => scale * (Hills(x, tracker.Evaluations / 2000 * 0.2) + Noise()));
        }

        Assert.Equal(Points(1), Points(factor));
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 1e6)]
    [InlineData(1, -1e6)]
    public void Scale_and_offset_do_not_matter(double factor, double offset)
    {
        TrackerResult result = Minimize(1, Square, 12_000, (x, t) => offset - (factor * Hills(x, t / 3000 * 0.3)));

        Assert.Equal(3, result.Changes);
        AssertOnHills(result.Optima, 0.9, within: 0.01);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_narrow_rotated_valley_is_followed_as_it_moves(int seed)
    {
        static double Valley(double[] x, double centre) =>
            (1e5 * Math.Pow(x[0] - x[1] - centre, 2)) + (1e3 * Math.Pow(x[0] + x[1] - (2 * x[2]), 2)) + Math.Pow(x.Sum() - centre, 2);

        TrackerResult result = Minimize(seed, SearchSpace.Cube(3, -5, 5), 12_000, (x, t) => Valley(x, t / 4000 * 0.2));

        Assert.InRange(Assert.Single(result.Optima).Value, 0, 1e-6);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Optima_in_the_corners_are_found(int seed)
    {
        TrackerResult result = Minimize(seed, SearchSpace.Cube(3, -5, 5), 8000, (x, _) => -Sphere(x));

        Assert.Equal(8, result.Optima.Count);
        Assert.All(result.Optima, optimum => Assert.Equal(-75, optimum.Value, 1e-4));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_flat_function_has_a_best_point_and_no_optimum(double atTheEdge)
    {
        TrackerResult result = Minimize(1, Square, 2000, (x, _) => x[0] > 4 ? atTheEdge : 1);

        Assert.Empty(result.Optima);
        Assert.Equal((null, 1), (result.Best!.Id, result.Best.Value));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_plateau_is_one_optimum(int seed)
    {
        TrackerResult result = Minimize(seed, SearchSpace.Cube(3, -5, 5), 5000, (x, _) => x.Sum(v => Math.Abs(Math.Round(v))));

        Assert.Equal(0, Assert.Single(result.Optima).Value);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_variable_without_effect_does_not_multiply_the_optima(int seed) =>
        Assert.Equal(4, Minimize(seed, SearchSpace.Cube(3, -5, 5), 15_000, (x, _) => Himmelblau(x)).Optima.Count);

    [Theory, MemberData(nameof(Seeds))]
    public void On_a_flat_floor_a_peak_that_dies_is_dropped_and_one_that_is_born_is_found(int seed)
    {
        static double Bump(double[] x, double a, double b) => Math.Max(0, 1 - Sphere([x[0] - a, x[1] - b]));
        Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 12_000, seed));
        tracker.Drive(x => Bump(x, -3, -2) + (0.8 * Bump(x, 2, 3)), 6000);
        IReadOnlyList<Optimum> before = tracker.Optima;

        tracker.Drive(x => Bump(x, -3, -2) + (0.7 * Bump(x, 3, -3)));

        Assert.Equal([1, 0.8], before.Select(optimum => Math.Round(optimum.Value, 4)));
        Assert.Equal([1, 0.7], tracker.Optima.Select(optimum => Math.Round(optimum.Value, 4)));
        Assert.Equal(before[0].Id, tracker.Optima[0].Id);
        Assert.NotEqual(before[1].Id, tracker.Optima[1].Id);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void An_id_does_not_pass_to_a_distant_hill_when_its_own_dies(int seed)
    {
        static double Cone(double[] x, double centre) => -Math.Abs(x[0] - centre);
        Tracker tracker = new(SearchSpace.Cube(1, 0, 100), Goal.Maximize, Options("adaptive", 6000, seed));
        tracker.Drive(x => Math.Max(Cone(x, 10), Cone(x, 30) - 1), 3000);
        IReadOnlyList<Optimum> before = tracker.Optima;

        // The second hill's place is now on the long slope of a third.
        tracker.Drive(x => Math.Max(Cone(x, 10), (0.1 * Cone(x, 90)) - 1));

        Assert.Equal([10, 90], tracker.Optima.Select(optimum => Math.Round(optimum.Point[0])));
        Assert.Equal(before[0].Id, tracker.Optima[0].Id);
        Assert.NotEqual(before[1].Id, tracker.Optima[1].Id);
    }

    [Theory]
    [InlineData(2000, 0, 1)]
    [InlineData(2000, 0, 8)]
    [InlineData(2000, 0.02, 1)]
    [InlineData(1, 0, 1)]
    [InlineData(1, 0.02, 1)]
    public void Ids_survive_jumps_and_drift_with_and_without_noise(int period, double deviation, int batchWidth)
    {
        RandomSource noise = new(1);
        Tracker tracker = new(Square, Goal.Maximize, Options("adaptive", 30_000) with { BatchWidth = batchWidth });
        double Shift() => Math.Min(tracker.Evaluations, 29_999) / period * period * 6e-5;
        Evaluation Objective(double[] x) => Hills(x, Shift()) + (deviation * noise.Normal());
        tracker.Drive(Objective, 12_000);
        int?[] ids = [.. tracker.Optima.Select(optimum => optimum.Id)];

        tracker.Drive(Objective);

        AssertOnHills(tracker.Optima, Shift(), within: deviation > 0 ? 0.3 : 0.1);
        Assert.Equal(ids, tracker.Optima.Select(optimum => optimum.Id));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Under_noise_no_change_is_seen_and_values_are_means(int seed)
    {
        RandomSource noise = new(seed);

        TrackerResult result = Minimize(seed, Square, 20_000, (x, _) => Himmelblau(x) + noise.Normal());

        Assert.Equal((0, 4), (result.Changes, result.Optima.Count));
        Assert.All(result.Optima, optimum => Assert.InRange(optimum.Value, -0.6, 0.6));
        Assert.All(result.Optima, optimum => Assert.InRange(Himmelblau([.. optimum.Point]), 0, 0.3));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Coarsely_rounded_noise_and_a_wobbling_last_bit_are_no_change(int seed)
    {
        RandomSource noise = new(seed);

        Assert.Equal(0, Minimize(seed, Square, 10_000, (x, _) => Math.Round((10 * Sphere(x)) + (0.5 * noise.Normal()))).Changes);
        Assert.Equal(0, Minimize(seed, Square, 10_000, (x, _) => Himmelblau(x) + 1 + (2.3e-16 * noise.Index(2))).Changes);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_cell_that_one_whole_step_improves_is_no_optimum(int seed)
    {
        SearchSpace space = new(new Variable("n", 0, 5, VariableKind.Whole), new Variable("y", -5, 5));

        TrackerResult result = Minimize(seed, space, 5000, (x, _) => Sphere([x[0] - 2.4, x[1] - (0.5 * x[0])]));

        Assert.Equal(2, result.Optima[0].Point[0]);
        Assert.All(result.Optima, optimum => Assert.InRange(optimum.Point[0], 2, 3));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void An_optimum_too_fast_to_settle_on_is_still_reported(int seed)
    {
        TrackerResult result = Minimize(seed, Square, 10_000, (x, t) => Sphere([x[0] - (3 * Math.Sin(t / 500.0)), x[1]]));

        Assert.InRange(Assert.Single(result.Optima).DistanceTo(3 * Math.Sin(20), 0), 0, 0.5);
    }

    [Fact]
    public void Without_the_shape_a_narrow_valley_is_not_descended()
    {
        // The models take no part in whole numbers, however fine.
        const double Unit = 1e12;
        SearchSpace grid = new("xy".Select(name => new Variable($"{name}", -5 * Unit, 5 * Unit, VariableKind.Whole)));
        static double Valley(double[] x) => (1e6 * Math.Pow((x[0] - x[1]) / Unit, 2)) + Math.Pow(((x[0] + x[1]) / Unit) - 2, 2);

        Assert.All(Ablated("none", grid, 5000, Valley), result => Assert.InRange(result.Best!.Value, 0, 1e-12));
        Assert.Contains(Ablated("shape", grid, 5000, Valley), result => result.Best!.Value > 1e-6);
    }

    [Fact]
    public void Without_the_neighbour_lead_a_tight_cluster_stays_one_optimum()
    {
        // Every way down the bowl ends in its middle, and three narrow pits lie close by.
        static double Pits(double[] x) =>
            Math.Min(Sphere(x), HimmelblauMinima[..3].Min(pit => 1 + (25 * Geometry.SquaredDistance(x, pit))));
        static double Found(string without) =>
            Ablated(without, SearchSpace.Cube(2, -1000, 1000), 60_000, Pits).Average(result => result.Optima.Count);

        Assert.InRange(Found("none"), 3, 4);
        Assert.InRange(Found("neighbour"), 1, 1.5);
    }

    [Fact]
    public void Without_learning_the_walls_it_slides_far_more_slowly_along_a_pass_or_fail_limit()
    {
        static double Slope(double[] x) => x.Sum() < 0 ? double.NaN : Sphere(x) + (10 * x.Sum());
        static double Digits(string without) =>
            Ablated(without, SearchSpace.Cube(5, -5, 5), 3000, Slope).Average(result => -Math.Log10(result.Best!.Value));

        Assert.InRange(Digits("none") - Digits("walls"), 1, 20);
    }

    [Fact]
    public void The_cap_keeps_the_best_optima()
    {
        Tracker tracker = new(Square, Goal.Maximize, new() { Algorithm = new Adaptive { MaxOptima = 2 }, Budget = 8000, Seed = 1 });

        tracker.Drive(x => Hills(x, 0));

        Assert.Equal([1, 0.8], tracker.Optima.Select(optimum => Math.Round(optimum.Value, 3)));
    }

    [Fact]
    public void Every_batch_fills_the_workers()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 4000) with { BatchWidth = 8 });
        while (!tracker.IsFinished)
        {
            IReadOnlyList<Trial> trials = tracker.AskBatch();
            Assert.Equal(0, trials.Count % 8);
            tracker.Tell(trials, [.. trials.Select(trial => Himmelblau(trial.Point) + (trial.Id / 1500))]);
        }
    }

    [Theory]
    [InlineData("mpb", "shift", "1", false, 0.6)]
    [InlineData("mpb", "noise", "1", false, 1.3)]
    [InlineData("mpb", "drift", "true", false, 1.3)]
    [InlineData("gmpb", "instance", "F2", true, 1.1)]
    public void The_offline_error_on_short_benchmark_runs_stays_low(
        string name, string option, string value, bool informed, double limit)
    {
        Benchmark benchmark = Catalog.BuiltIn.FindBenchmark(name).With(option, value).With("environments", "30");

        double error = Enumerable.Range(1, 5).Average(n =>
            new BenchmarkRun(benchmark, new Adaptive()) { Number = n, Informed = informed }
                .Execute(TestContext.Current.CancellationToken).Measures["offlineError"]);

        Assert.InRange(error, 0, limit);
    }

    [Fact]
    public void Regular_changes_are_awaited()
    {
        ProbeSchedule rhythm = new(anticipates: true);
        for (int change = 1; change <= 3; change++)
        {
            rhythm.Note((5000 * change) - 1, 5000 * change);
        }

        Assert.InRange(rhythm.Gap(17_000), 40, 50);
        Assert.Equal(0, rhythm.Gap(19_999));
        Assert.InRange(rhythm.Gap(20_100), 14, 15);
    }

    [Theory]
    [InlineData(50, 50)]
    [InlineData(-0.5, 0)]
    [InlineData(0, 0.125)]
    [InlineData(-11, 10)]
    [InlineData(100.5, 100)]
    [InlineData(111, 90)]
    public void The_fold_mirrors_at_the_walls(double free, double inside)
    {
        Fold fold = new(new BoxMetric(new Coordinate[1]));

        Assert.Equal(inside, fold.IntoBox(0, free), 1e-12);
        Assert.Equal(inside, fold.IntoBox(0, fold.OutOfBox(0, inside)), 1e-12);
    }

    private static IEnumerable<TrackerResult> Ablated(string without, SearchSpace space, int budget, Func<double[], double> objective) =>
        Enumerable.Range(1, 5).Select(seed => Tracker.Minimize(x => objective(x.ToArray()), space,
            new() { Algorithm = new Adaptive().With("without", without), Budget = budget, Seed = seed }));

    private static double[][] HillCentres(double shift) => [[-3 + shift, -2], [2, 3 - shift], [3, -3 + (shift / 2)]];

    private static double Hills(double[] x, double shift) =>
        HillCentres(shift).Zip(Heights, (centre, height) => height * Math.Exp(-Geometry.SquaredDistance(x, centre))).Sum();

    private static void AssertOnHills(IReadOnlyList<Optimum> optima, double shift, double within)
    {
        Assert.Equal(3, optima.Count);
        Assert.All(optima.Zip(HillCentres(shift)), pair => Assert.InRange(pair.First.DistanceTo(pair.Second), 0, within));
    }

    private static TrackerResult Minimize(int seed, SearchSpace space, int budget, Func<double[], long, double> objective)
    {
        Tracker tracker = new(space, Goal.Minimize, Options("adaptive", budget, seed));
        tracker.Drive(x => objective(x, tracker.Evaluations));
        return tracker.GetResult();
    }
}
