using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public class ModelTests
{
    [Fact]
    public void Himmelblau_has_its_four_minima_and_no_others_after_150_evaluations() => ForEachSeed(seed =>
    {
        TrackerResult result = Tracker.Minimize(Himmelblau, Square, Options("model", 150, seed));

        Assert.Equal([0, 1, 2, 3], result.Optima
            .Select(optimum => Array.FindIndex(HimmelblauMinima, minimum => optimum.DistanceTo(minimum) < 0.02)).Order());
        Assert.All(result.Optima, optimum => Assert.Null(optimum.Uncertainty));
    });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_curved_valley_has_no_optima_along_its_floor(int dimension) => ForEachSeed(seed =>
    {
        Tracker tracker = new(SearchSpace.Cube(dimension, -2, 2), Goal.Minimize, Options("model", 500, seed));
        while (!tracker.IsFinished)
        {
            tracker.Drive(x => x.Zip(x.Skip(1), (a, b) => (100 * Math.Pow(b - (a * a), 2)) + Math.Pow(1 - a, 2)).Sum(), 10);
            Assert.All(
                tracker.Optima, optimum => Assert.InRange(optimum.DistanceTo([.. Enumerable.Repeat(1.0, dimension)]), 0, 0.1));
        }

        Assert.InRange(Assert.Single(tracker.Optima).Value, 0, 1e-6);
    });

    [Fact]
    public void A_bowl_in_twenty_variables_takes_twenty_evaluations_for_each()
    {
        Tracker tracker = new(SearchSpace.Cube(20, -3, 7), Goal.Minimize, Options("model", 400));
        tracker.Drive(x => Sphere(x));

        Assert.InRange(tracker.Best!.Value, 0, 1e-6);
    }

    [Fact]
    public void Two_hills_on_paths_of_their_own_keep_their_ids_and_have_honest_uncertainties() => ForEachSeed(seed =>
    {
        (Tracker tracker, RandomSource noise) = (new(Square, Goal.Maximize, Options("model", 500, seed)), new(seed));
        double[][] Tops() => [[-2.5, -2 + (tracker.Evaluations / 150.0)], [2.5, 2 - (tracker.Evaluations / 150.0)]];
        double Height(double[] x) => Bump(x, Tops()[0]) + (0.9 * Bump(x, Tops()[1]));
        int?[] Ids() => [.. Tops().Select(top => Assert.Single(tracker.Optima, optimum => optimum.DistanceTo(top) < 0.6).Id)];
        tracker.Drive(x => Height(x) + (0.01 * noise.Normal()), 250);
        int?[] early = Ids();
        tracker.Drive(x => Height(x) + (0.01 * noise.Normal()));

        Assert.Equal(early, Ids());
        Assert.Equal(2, tracker.Optima.Count);
        Assert.All(tracker.Optima, optimum =>
        {
            Assert.InRange(optimum.Uncertainty!.Value, 1e-4, 0.05);
            Assert.Equal(Height([.. optimum.Point]), optimum.Value, 4 * optimum.Uncertainty.Value);
        });
    });

    [Fact]
    public void Live_without_a_start_to_protect_it_moves_to_a_hill_that_overtakes_its_own() => ForEachSeed(seed =>
    {
        Tracker tracker = new(Square, Goal.Maximize, Options("model", 600, seed) with { Live = true });
        List<double[]> points =
            tracker.Drive(x => Bump(x, [-2.5, -2]) + ((0.4 + (tracker.Evaluations / 500.0)) * Bump(x, [2.5, 2])));

        Assert.InRange(points[100..200].Count(x => Geometry.Distance(x, [-2.5, -2]) < 1), 75, 100);
        Assert.InRange(points[500..].Count(x => Geometry.Distance(x, [2.5, 2]) < 1), 75, 100);
    });

    [Theory]
    [InlineData(null)]
    [InlineData(3.0)]
    public void Live_it_follows_a_noisy_limit_from_inside(double? maxStep) => ForEachSeed(seed =>
    {
        const double Noise = 0.05;
        TrackerOptions options = Options("model", 400, seed) with
        {
            Live = true,
            Constraints = 1,
            Guesses = [[-3, -2]],
            MaxStep = maxStep,
        };
        (Tracker tracker, RandomSource noise, int beyond) = (new(Square, Goal.Minimize, options), new(seed), 0);
        double Excess(double[] x) => x[0] + x[1] - Math.Sin(tracker.Evaluations / 100.0);
        tracker.Drive(x =>
        {
            beyond += Excess(x) > 3 * Noise ? 1 : 0;
            double value = Geometry.SquaredDistance(x, [3, 3]) + (Noise * noise.Normal());
            return new Evaluation(value) { Constraints = new[] { Excess(x) + (Noise * noise.Normal()) } };
        });

        Assert.InRange(beyond, 0, 4);
        Assert.InRange(tracker.Best!.DistanceTo(-0.38, -0.38), 0, 0.6);
    });

    [Fact]
    public void Outliers_and_failures_do_not_mislead_it() => ForEachSeed(seed =>
    {
        (Tracker tracker, RandomSource noise) = (new(Square, Goal.Maximize, Options("model", 400, seed)), new(seed));
        tracker.Drive(x => noise.Index(30) switch
        {
            0 => double.NaN,
            1 => 5 * noise.Normal(),
            _ => Bump(x, [1, 2]) + (0.02 * noise.Normal()),
        });

        Assert.InRange(tracker.Best!.DistanceTo(1, 2), 0, 0.3);
        Assert.Equal(1, tracker.Best!.Value, 0.05);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void A_pause_makes_it_less_certain(double deviation)
    {
        (Tracker tracker, RandomSource noise) = (new(Square, Goal.Maximize, Options("model", 200)), new(1));
        tracker.Drive(x => new Evaluation(Bump(x, [1, 2]) + (deviation * noise.Normal())) { Time = tracker.Evaluations }, 100);
        double before = tracker.Best!.Uncertainty ?? 0;
        tracker.NotifyTime(1e5);

        Assert.True(tracker.Best!.Uncertainty > 2 * before, $"{tracker.Best.Uncertainty} is not above twice {before}.");
    }

    [Fact]
    public void Trials_that_are_out_together_lie_apart()
    {
        (Tracker tracker, RandomSource noise) = (new(Square, Goal.Maximize, Options("model", 200) with { Async = true }), new(1));
        tracker.Drive(x => Bump(x, [1, 2]) + (0.001 * noise.Normal()), 25);
        IReadOnlyList<Trial> trials = tracker.AskBatch(8);

        Assert.All(trials, trial => Assert.Single(trials, other => Geometry.AreCloser(trial.Point, other.Point, 0.02)));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.05, false)]
    [InlineData(0.05, true)]
    public void A_loaded_optimizer_goes_on_as_the_saved_one(double deviation, bool live)
    {
        RunClock clock = new();
        SequentialOptimizer Create() =>
            (SequentialOptimizer)new Model().CreateOptimizer(new(2, new(1)) { Constraints = 1, Clock = clock, Live = live });
        (SequentialOptimizer plain, SequentialOptimizer loaded, RandomSource noise) = (Create(), Create(), new(2));
        for (double[] x = new double[2], y = new double[2]; clock.Evaluations < 400;)
        {
            if (clock.Evaluations % 7 == 0)
            {
                using MemoryStream stream = new();
                loaded.Save(new(stream));
                stream.Position = 0;
                (loaded = Create()).Load(new(stream));
            }

            plain.Propose(x, new(2));
            loaded.Propose(y, new(2));
            Assert.Equal(x, y);

            double value = x[0] > 90 ? Score.Failed : (clock.Evaluations / 130) + Math.Sin(x[0] / 9) + Math.Sin(x[1] / 13);
            Batch told = new(2);
            told.Add(x, value += deviation * noise.Normal());
            told.AwaitValues(1, 0);
            told.SetDetails(0, value, [x[1] - 80], clock.Evaluations++);
            plain.TakeObservations(told);
            loaded.TakeObservations(told);
        }
    }

    [Fact]
    public void Without_takes_several_names_in_any_order_and_those_of_mechanisms_that_are_gone()
    {
        double[] LastPoint(string without) =>
            new Tracker(Square, Goal.Maximize, Options("model", 40) with { Algorithm = new Model().With("without", without) })
                .Drive(x => Bump(x, [1, 2]))[^1];

        Assert.Equal(new Model().With("without", "warp,polish"), new Model().With("without", "Polish, warp"));
        Assert.Equal("warp,polish", new Model().With("without", "polish,warp").GetSettings()[0].Value);
        Assert.Equal(LastPoint("none"), LastPoint("velocity,paths"));
        string[] others = ["none", "warp", "polish"];
        Assert.All(others, other => Assert.NotEqual(LastPoint(other), LastPoint("warp,polish")));
        Assert.Contains("'wrap'", Assert.Throws<InputException>(() => new Model().With("without", "polish,wrap")).Message);
    }

    private static double Bump(double[] x, double[] top) => Math.Exp(-Geometry.SquaredDistance(x, top) / 5);

    private static void ForEachSeed(Action<int> check) => Assert.All(Enumerable.Range(1, 3), check);
}
