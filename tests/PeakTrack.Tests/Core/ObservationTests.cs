using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class ObservationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Names => Functions.Algorithms;

    private string Path => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_engine_runs_without_a_tracker()
    {
        RunEngine engine = new(new RunSetup(Square, Goal.Minimize, Options("adaptive", 1000), Seed: 1));
        while (engine.Ask() is { } trial)
        {
            engine.Tell(new Reading(trial.Id, trial.Point, Sphere(trial.Point)));
        }

        engine.Notice();

        Assert.Contains(engine.Events, news => news is OptimumEvent { Kind: OptimumEventKind.Appeared, Optimum.Id: 1 });
        Assert.Equal(new ChangeEvent(1000, 1, Announced: true), engine.Events.Last());
    }

    [Fact]
    public void An_outside_optimizer_reads_constraints_times_kinds_and_observations()
    {
        SearchSpace space = new(new("n", 1, 4, VariableKind.Whole), new("fixed", 2, 2), new("r", 1, 100, VariableKind.Log));
        Listener listener = new();
        Observation row = new([1, 2, 100], 5) { Constraints = new[] { 1.0, -2 }, Time = 10 };
        Tracker tracker = new(space, Goal.Minimize, new() { Algorithm = listener, Constraints = 2, Data = [row] });

        tracker.Tell(tracker.Ask(), new Evaluation(3) { Constraints = new[] { -1.0, -4 } });
        tracker.Tell(tracker.Ask(), new Evaluation(4) { Constraints = new[] { 0.0, 7 }, Time = 50, AppliedPoint = new[] { 4.0, 2, 1 } });
        tracker.Observe(new([2, 2, 1], double.NaN) { Time = 60 });
        tracker.NotifyTime(70);
        tracker.GiveUp(tracker.Ask());

        Assert.Equal([new(VariableKind.Whole, 25), new(VariableKind.Log, 0)], listener.Contexts[^1].Coordinates);

        // The times begin late, so the run's own go on from its ticks.
        Assert.Equal(
            [
                "unasked (12.5 100) -5 [1 -2] at 10, now 10", "asked (50 50) -3 [-1 -4] at 11, now 11",
                "asked (87.5 0) -4 [0 7] at 12, now 12", "unasked (37.5 0) -Infinity [NaN NaN] at 22, now 22",
                "asked (50 50) -Infinity [NaN NaN] at 32, now 32",
            ],
            listener.Heard);
    }

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void An_observation_can_be_best_and_costs_no_budget(string algorithm)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 30));
        tracker.Drive(x => Sphere(x), 29);

        Assert.True(tracker.Observe(new([1, 2], -7)));
        Assert.False(tracker.Observe(new([9, 2], -8)));

        Assert.Equal((new Optimum(null, [1, 2], -7), 29, 2), (tracker.Best, tracker.Evaluations, tracker.Observations));
        Assert.Single(tracker.Drive(x => Sphere(x)));
    }

    [Fact]
    public void What_does_not_fit_is_refused_and_the_trial_stays_open()
    {
        SearchSpace space = new(new("n", 1, 4, VariableKind.Whole), new("x", 0, 1));
        Tracker tracker = new(space, Goal.Minimize);
        Trial trial = tracker.Ask();
        static void AssertRefused(string part, Action act) => Assert.Contains(part, Assert.Throws<InputException>(act).Message);

        AssertRefused("1.5 for 'n'", () => tracker.Observe(new([1.5, 0], 1)));
        AssertRefused("needs 2 values", () => tracker.Observe(new([1], 1)));
        AssertRefused("has 1 constraint", () => tracker.Observe(new([1, 0], 1) { Constraints = new[] { 0.0 } }));
        AssertRefused("NaN for 'x'", () => tracker.Tell(trial, new Evaluation(1) { AppliedPoint = new[] { 1, double.NaN } }));
        AssertRefused("time must be finite", () => tracker.Tell(trial, new Evaluation(1) { Time = double.NaN }));
        AssertRefused("time must be finite", () => tracker.NotifyTime(double.PositiveInfinity));
        AssertRefused("Row 2 of the data", () => _ = new Tracker(space, Goal.Minimize, new() { Data = [new([1, 0], 1), new([1], 1)] }));

        tracker.Tell(trial, 1);
        Assert.Equal((1, 0), (tracker.Evaluations, tracker.Observations));
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("mpso")]
    public void The_best_point_is_one_that_was_really_applied(string algorithm)
    {
        // An actuator that saturates at 1, short of the optimum at 3.
        static double Objective(double[] x) => Sphere([x[0] - 3, x[1]]);
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 3000));
        tracker.Drive(x => new Evaluation(Objective([Math.Min(x[0], 1), x[1]])) { AppliedPoint = new[] { Math.Min(x[0], 1), x[1] } });

        Assert.All(tracker.Optima.Append(tracker.Best!), optimum => Assert.InRange(optimum.DistanceTo(1, 0), 0, 0.05));
    }

    [Fact]
    public void An_applied_point_just_outside_counts_as_on_the_bound_and_one_far_outside_is_not_used()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 10));
        tracker.Tell(tracker.Ask(), new Evaluation(2) { AppliedPoint = new[] { 5.001, 0 } });
        tracker.Tell(tracker.Ask(), new Evaluation(1) { AppliedPoint = new[] { 6.0, 0 } });

        Assert.Equal((new Optimum(null, [5, 0], 2), 0), (tracker.Best, tracker.Failures));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(30_000)]
    public void The_default_algorithm_starts_from_the_hills_of_a_table(int rows)
    {
        // Three narrow hills, of which a run of this length finds few by itself.
        double[][] tops = [[-3, 2, 1], [2, -3, 0], [3, 3, -3]];
        double Hills(ReadOnlySpan<double> point)
        {
            double[] x = [.. point];
            return tops.Select((top, k) => Math.Max(0, 3 + k - (3 * Geometry.Distance(x, top)))).Max();
        }

        RandomSource random = new(rows);
        double[] Sample(int i) => i < 30
            ? [.. tops[i % 3].Select(x => x + random.Uniform(-0.5, 0.5))]
            : [random.Uniform(-5, 5), random.Uniform(-5, 5), random.Uniform(-5, 5)];
        Observation[] data = [.. Enumerable.Range(0, rows).Select(Sample).Select(x => new Observation(x, Hills(x)))];
        Tracker tracker = new(SearchSpace.Cube(3, -5, 5), Goal.Maximize, Options("adaptive", 2500) with { Data = data });
        tracker.Drive(x => Hills(x));

        Assert.Equal(3, tracker.Optima.Count);
        Assert.All(tops, top => Assert.Contains(tracker.Optima, optimum => optimum.DistanceTo(top) < 0.01));
    }

    [Fact]
    public void An_outdated_row_is_best_only_until_its_point_is_evaluated()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 1000) with { Data = [new([0.1, 4.3], -50)] });
        Assert.Equal(-50, tracker.Best!.Value);

        tracker.Drive(x => Sphere(x));

        Assert.InRange(tracker.Best.Value, 0, 1e-6);
        Assert.InRange(Assert.Single(tracker.Optima).DistanceTo(0, 0), 0, 1e-3);
    }

    [Fact]
    public void Looking_between_the_first_observations_changes_nothing()
    {
        List<double[]> Run(bool looks)
        {
            Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 200));
            foreach (double[] point in HimmelblauMinima)
            {
                tracker.Observe(new(point, Himmelblau(point)));
                Assert.True(!looks || (tracker.Available > 0 && tracker.Best is not null));
            }

            return tracker.Drive(x => Himmelblau(x));
        }

        Assert.Equal(Run(looks: false), Run(looks: true));
    }

    [Theory, MemberData(nameof(Names))]
    public void A_run_with_everything_that_is_killed_anywhere_equals_the_unbroken_one(string algorithm) => Gen.Long.Check(seed =>
    {
        RandomSource table = new(seed);
        double[][] points = [.. Enumerable.Range(0, 40).Select(_ => new[] { table.Uniform(-6, 6), table.Uniform(-5, 5) })];
        TrackerOptions options = Options(algorithm, 400, seed) with
        {
            Journal = Path,
            Constraints = 1,
            Data = [.. points.Select((x, i) => new Observation(x, Himmelblau(x)) { Constraints = new[] { x[0] - 4 }, Time = i })],
        };

        // What is said depends on the counts alone, as a client's does that goes on from where the journal stands.
        TrackerResult RunToTheEnd()
        {
            using Tracker tracker = new(Square, Goal.Minimize, options);
            while (!tracker.IsFinished)
            {
                long step = tracker.Evaluations;
                RandomSource random = table.Fork(step);
                double[] seen = [random.Uniform(-5, 5), random.Uniform(-5, 5)];
                if (tracker.Observations - points.Length <= step / 25)
                {
                    tracker.Observe(new(seen, Himmelblau(seen)) { Constraints = new[] { seen[0] - 4 }, Time = 100 + step });
                }

                tracker.NotifyTime(100.25 + step);
                Trial trial = tracker.Ask();
                double[] applied = random.Index(5) == 0 ? [Math.Round(trial.Point[0], 1), trial.Point[1]] : trial.Point;
                tracker.Tell(trial, new Evaluation(Himmelblau(applied))
                {
                    Constraints = new[] { applied[0] - 4 },
                    AppliedPoint = applied,
                    Time = 100.5 + step,
                });
            }

            return tracker.GetResult();
        }

        string[] Measurements() =>
            [.. File.ReadLines(Path).Where(line => line.Contains("\"asked\"") || line.Contains("\"trial\""))
                .Select(line => line[..^LineChecksum.Length])];

        File.Delete(Path);
        TrackerResult unbroken = RunToTheEnd();
        (byte[] whole, string[] measured) = (File.ReadAllBytes(Path), Measurements());
        foreach (int cut in new[] { table.Index(5000), table.Index(whole.Length), table.Index(whole.Length) })
        {
            File.WriteAllBytes(Path, whole[..cut]);
            RunTests.AssertSame(unbroken, RunToTheEnd());
            Assert.Equal(measured, Measurements());
        }
    }, cases: 2);

    [Fact]
    public void A_table_that_has_grown_or_is_left_out_adds_only_its_new_rows()
    {
        Observation row = new([1, 1], 2.5), failed = new([2, 2], double.NegativeInfinity);
        long ObservationsWith(params Observation[] data)
        {
            using Tracker tracker = new(Square, Goal.Minimize, Options("adaptive", 100) with { Journal = Path, Data = data });
            tracker.Drive(x => Sphere(x), 10);
            return tracker.Observations;
        }

        Assert.Equal(2, ObservationsWith(row, failed));
        Assert.Equal(2, ObservationsWith(failed with { Value = double.NaN }, row));
        Assert.Equal(4, ObservationsWith(row, failed, row, new([3, 3], 18)));
        Assert.Equal(4, ObservationsWith());
    }

    [Fact]
    public void A_clock_stamps_what_has_no_time()
    {
        using (Tracker tracker = new(Square, Goal.Minimize, Options("mpso", 9) with { Journal = Path, Clock = new SteppingClock() }))
        {
            tracker.Tell(tracker.Ask(), 1);
            tracker.Observe(new([0, 0], 1));
            tracker.Tell(tracker.Ask(), new Evaluation(1) { Time = 99 });
        }

        using JournalReader journal = RecordedRuns.OpenJournal(Path);
        Assert.Equal([1.5, 3, 99], journal.Records().SkipLast(1).Select(record =>
            ((ReadingRecord)record).Reading.Time));
    }

    private sealed class SteppingClock : TimeProvider
    {
        private int _readings;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddSeconds(1.5 * ++_readings);
    }

    /// <summary>Asks for the middle of the box, and notes all that it can read through the public contract.</summary>
    private sealed record Listener : Algorithm
    {
        public override string Name => "listener";

        public override string Description => "For tests";

        public List<OptimizerContext> Contexts { get; } = [];

        public List<string> Heard { get; } = [];

        public override Optimizer CreateOptimizer(OptimizerContext context)
        {
            Contexts.Add(context);
            return new Ear(context, Heard);
        }

        private sealed class Ear(OptimizerContext context, List<string> heard) : Optimizer
        {
            public override IEnumerable<Batch> Start(Batch guesses) => [];

            public override IEnumerable<Batch> Search()
            {
                Batch batch = new(context.Dimension);
                while (true)
                {
                    batch.Clear();
                    batch.Add().Fill(50);
                    yield return batch;
                    Note("asked", batch);
                }
            }

            public override IEnumerable<Batch> React() => [];

            public override void TakeObservations(Batch observations) => Note("unasked", observations);

            public override void Report(OptimaReport report)
            {
            }

            private static string Join(ReadOnlySpan<double> values) => string.Join(' ', values.ToArray().Select(Text.Of));

            private void Note(string how, Batch batch) => heard.Add(
                $"{how} ({Join(batch.Point(0))}) {Text.Of(batch.Objective(0))} [{Join(batch.Constraints(0))}] "
                + $"at {Text.Of(batch.Time(0))}, now {Text.Of(context.Clock.Now)}");
        }
    }
}
