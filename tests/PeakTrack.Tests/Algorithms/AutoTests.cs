using System.Text;
using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class AutoTests : IDisposable
{
    private static readonly SearchSpace Unit = SearchSpace.Cube(2, 0, 1);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2, 80L, 1, "model")]
    [InlineData(2, null, 96, "model")]
    [InlineData(2, 1200L, 1, "model")]
    [InlineData(2, 1201L, 1, "adaptive")]
    [InlineData(30, 3000L, 1, "model")]
    [InlineData(30, 3001L, 1, "adaptive")]
    [InlineData(31, 80L, 1, "adaptive")]
    [InlineData(2, null, 129, "adaptive")]
    public void It_opens_with_the_points_of_the_algorithm_that_suits(int variables, long? budget, int batch, string chosen)
    {
        TrackerOptions options = new() { Budget = budget, BatchWidth = batch, Seed = 1 };
        Tracker unnamed = new(SearchSpace.Cube(variables, -1, 2), Goal.Minimize, options);
        Tracker named = new(unnamed.Space, Goal.Minimize, options with { Algorithm = Quick(chosen) });

        Assert.Equal(named.Drive(x => Sphere(x), 20), unnamed.Drive(x => Sphere(x), 20));
        Assert.Equal("auto", unnamed.GetResult().Algorithm);
    }

    [Fact]
    public void A_long_run_of_an_exact_function_is_that_of_adaptive()
    {
        List<double[]> Points(string name) => new Tracker(Square, Goal.Minimize, Options(name, 5000)).Drive(x => Himmelblau(x));

        Assert.Equal(Points("adaptive"), Points("auto"));
    }

    [Fact]
    public void What_only_one_algorithm_can_do_keeps_the_run_with_it()
    {
        TrackerOptions options = Options("auto", 100_000);
        TrackerOptions[] forModel = [options with { Live = true }, options with { MaxStep = 5 }, options with { Cycle = 24 }];
        Tracker limited = new(Square, Goal.Minimize, new() { Algorithm = new Auto().With("max-optima", "2"), Budget = 500 });

        Assert.All(forModel, each => Assert.IsType<Model>(new Tracker(Square, Goal.Minimize, each).AlgorithmAtWork));
        Assert.Equal(new Adaptive { MaxOptima = 2 }, limited.AlgorithmAtWork);
        Assert.Contains("at most 30 variables",
            Assert.Throws<InputException>(() => new Tracker(SearchSpace.Cube(31, 0, 1), Goal.Minimize, forModel[1])).Message);
    }

    [Theory]
    [InlineData(1000L)]
    [InlineData(null)]
    public void On_a_still_function_adaptive_takes_over_the_optima_under_their_ids(long? budget)
    {
        Tracker tracker = new(Square, Goal.Minimize, new() { Budget = budget, Seed = 1 });
        tracker.Drive(x => Himmelblau(x), 250);
        (Algorithm first, IReadOnlyList<Optimum> before) = (tracker.AlgorithmAtWork, tracker.Optima);
        tracker.OptimumVanished += (_, gone) => Assert.Fail($"{gone.Optimum} has vanished.");

        tracker.Drive(x => Himmelblau(x), 750);

        Assert.Equal(("model", "adaptive", 0), (first.Name, tracker.AlgorithmAtWork.Name, tracker.GetResult().Restarts));
        Assert.Equal((4, 4), (before.Count, tracker.Optima.Count));
        Assert.All(before, old =>
            Assert.Contains(tracker.Optima, now => now.Id == old.Id && now.DistanceTo([.. old.Point]) < 0.01));
    }

    [Fact]
    public void A_finished_run_that_is_extended_hands_over()
    {
        TrackerOptions options = new() { Budget = 80, Seed = 1, Journal = _folder.PathOf("run.journal") };
        using (Tracker first = new(Square, Goal.Minimize, options))
        {
            first.Drive(x => Himmelblau(x));
        }

        using Tracker longer = new(Square, Goal.Minimize, options with { Budget = 5000 });
        Assert.IsType<Model>(longer.AlgorithmAtWork);
        longer.Drive(x => Himmelblau(x));

        Assert.Equal(("adaptive", 0, 4), (longer.AlgorithmAtWork.Name, longer.GetResult().Restarts, longer.Optima.Count));
    }

    [Fact]
    public void Adaptive_takes_over_when_very_many_trials_are_out()
    {
        Tracker tracker = new(Square, Goal.Minimize, new() { Async = true, Seed = 1 });

        IReadOnlyList<Trial> trials = tracker.AskBatch(2000);
        tracker.Tell(trials, [.. trials.Select(trial => Sphere(trial.Point))]);

        Assert.Equal((2000, "adaptive"), (tracker.Evaluations, tracker.AlgorithmAtWork.Name));
        Assert.Equal(trials.Min(trial => Sphere(trial.Point)), tracker.Best!.Value);
    }

    [Theory]
    [InlineData(0.02, "adaptive")]
    [InlineData(0.5, "model")]
    public void In_a_long_run_only_loud_noise_goes_to_the_model(double noise, string chosen)
    {
        Tracker[] runs =
            [.. Enumerable.Range(1, 10).Select(seed => new Tracker(Unit, Goal.Maximize, Options("auto", 20_000, seed)))];

        Array.ForEach(runs, run => run.Drive(x => Reading(x, run.Seed, run.Evaluations + 1, noise), 600));

        Assert.InRange(runs.Count(run => run.AlgorithmAtWork.Name == chosen), 9, 10);
        Assert.InRange(runs.Count(run => Hill([.. run.Best!.Point]) > 0.8), 8, 10);
    }

    [Theory]
    [InlineData(0, 600, 1, false)]
    [InlineData(0, 600, 4, false)]
    [InlineData(0, 600, 1, true)]
    [InlineData(0.5, 2000, 1, false)]
    [InlineData(0.5, 2000, 4, false)]
    [InlineData(0.5, 2000, 1, true)]
    public void A_run_killed_around_its_handover_equals_the_unbroken_run(double noise, long budget, int batch, bool isAsync)
    {
        // Far enough for a checkpoint on either side of the handover.
        const int Length = 320;
        TrackerOptions options = new() { Budget = budget, Seed = 3, BatchWidth = batch, Async = isAsync };
        List<double[]> points = [];
        using Tracker straight = new(Unit, Goal.Maximize, options with { Journal = _folder.PathOf("straight.journal") });
        (Algorithm first, int handover) = (straight.AlgorithmAtWork, 0);
        while (points.Count < Length)
        {
            points.AddRange(Continue(straight, points.Count + 1));
            handover = straight.AlgorithmAtWork == first ? points.Count : handover;
        }

        TrackerResult expected = straight.GetResult();
        straight.Dispose();
        byte[] journal = File.ReadAllBytes(_folder.PathOf("straight.journal"));
        RandomSource random = new(batch);
        Assert.InRange(handover, 100, Length - 20);
        foreach (int trial in new[] { handover - 2, handover, handover + 1, handover + 2, handover + 15 })
        {
            // A kill leaves any prefix of the file.
            int cut = journal.AsSpan().LastIndexOf(Encoding.UTF8.GetBytes($"\"trial\":{trial},")) + random.Index(250);
            File.WriteAllBytes(_folder.PathOf("killed.journal"), journal[..cut]);
            using Tracker resumed = new(Unit, Goal.Maximize, options with { Journal = _folder.PathOf("killed.journal") });

            Assert.Equal(points[(int)resumed.Evaluations..], Continue(resumed, Length));
            RunTests.AssertSame(expected, resumed.GetResult());
        }

        List<double[]> Continue(Tracker run, int until) =>
            run.Drive(x => Reading(x, 1, run.Evaluations + 1, noise), until - run.Evaluations);
    }

    [Theory]
    [InlineData(0, 1000, 12_000)]
    [InlineData(0.5, 2000, 500)]
    public void A_resume_long_after_the_handover_goes_on_as_the_unbroken_run(double noise, long firstBudget, int stop)
    {
        Tracker Open(string name, long budget) =>
            new(Unit, Goal.Maximize, new() { Budget = budget, Seed = 1, Journal = _folder.PathOf(name) });
        List<double[]> Drive(Tracker run, int count) => run.Drive(x => Reading(x, 1, run.Evaluations + 1, noise), count);
        Open("straight", firstBudget).Dispose();
        Open("broken", firstBudget).Dispose();
        using Tracker straight = Open("straight", 20_000);
        using (Tracker leg = Open("broken", 20_000))
        {
            Assert.Equal(Drive(straight, stop), Drive(leg, stop));
        }

        using Tracker resumed = Open("broken", 30_000);

        Assert.Equal(Drive(straight, 50), Drive(resumed, 50));
        RunTests.AssertSame(straight.GetResult(), resumed.GetResult());
    }

    [Fact]
    public void The_order_of_tells_changes_nothing_in_a_handover_to_the_model()
    {
        List<double[]> Points(bool backwards)
        {
            Tracker tracker = new(Unit, Goal.Maximize, Options("auto", 2000) with { BatchWidth = 4 });
            List<double[]> points = [];
            while (points.Count < 320)
            {
                IReadOnlyList<Trial> trials = tracker.AskBatch();
                points.AddRange(trials.Select(trial => trial.Point));
                foreach (Trial trial in backwards ? trials.Reverse() : trials)
                {
                    tracker.Tell(trial, Reading(trial.Point, 1, trial.Id, noise: 0.5));
                }
            }

            Assert.IsType<Model>(tracker.AlgorithmAtWork);
            return points;
        }

        Assert.Equal(Points(backwards: false), Points(backwards: true));
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("model")]
    public void A_journal_goes_on_with_the_algorithm_that_it_began_with(string name)
    {
        TrackerOptions unnamed = new() { Budget = 60, Seed = 1, Journal = _folder.PathOf("run.journal") };
        using (Tracker first = new(Square, Goal.Minimize, unnamed with { Algorithm = Quick(name) }))
        {
            first.Drive(x => Himmelblau(x), 30);
        }

        using Tracker resumed = new(Square, Goal.Minimize, unnamed), straight = new(Square, Goal.Minimize, Options(name, 60));

        Assert.Equal(straight.Drive(x => Himmelblau(x))[30..], resumed.Drive(x => Himmelblau(x)));
        Assert.Equal(name, resumed.GetResult().Algorithm);
    }

    private static double Hill(double[] x) => Math.Exp(-Geometry.SquaredDistance(x, [0.7, 0.3]) / 0.08);

    /// <summary>The noise depends on the trial alone, so that a resumed run reads the same.</summary>
    private static double Reading(double[] x, long seed, long trial, double noise) =>
        Hill(x) + (noise * new RandomSource(seed).Fork(trial).Normal());
}
