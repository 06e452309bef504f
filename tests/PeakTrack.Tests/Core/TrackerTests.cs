using PeakTrack.Algorithms;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>Ask and tell, notices, the best point and the ids.</summary>
public class TrackerTests
{
    private static readonly SearchSpace Box = SearchSpace.Cube(2, 0, 100);

    private Action<OptimaReport> _reports = _ => { };

    public static TheoryData<string> Names => Functions.Algorithms;

    [Theory, MemberData(nameof(Names))]
    public void Asking_too_much_or_telling_twice_is_refused_and_does_no_harm(string algorithm)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 600)), plain = new(Square, Goal.Minimize, tracker.Options);
        Trial[] trials = [.. tracker.AskBatch()];

        Assert.Contains($"{trials.Length} unanswered", Assert.Throws<InvalidOperationException>(tracker.Ask).Message);
        Assert.Empty(tracker.AskBatch(25));
        foreach (Trial trial in trials.Skip(1).Reverse())
        {
            tracker.Tell(trial, Sphere(trial.Point));
            Assert.Contains("told already", Assert.Throws<InputException>(() => tracker.Tell(trial, -1)).Message);
        }

        Assert.Contains("not been asked", Assert.Throws<InputException>(() => tracker.Tell(trials.Length + 1, -1)).Message);
        Assert.Contains("not been asked", Assert.Throws<InputException>(() => tracker.Tell(long.MinValue, -1)).Message);
        Assert.Equal(0, tracker.Available);
        tracker.GiveUp(trials[0]);
        plain.GiveUp(plain.Ask());

        Assert.Equal(plain.Drive(x => Sphere(x)).Skip(trials.Length - 1), tracker.Drive(x => Sphere(x)));
        Assert.Equal((600, 1), (tracker.Evaluations, tracker.Failures));
        Assert.Contains("All 600", Assert.Throws<InvalidOperationException>(tracker.Ask).Message);
    }

    [Theory, MemberData(nameof(Names))]
    public void Batches_smaller_than_the_population_give_the_same_run(string algorithm)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 500));
        List<double[]> points = [];
        while (tracker.AskBatch(12) is { Count: > 0 } trials)
        {
            points.AddRange(trials.Select(trial => trial.Point));
            tracker.Tell(trials, [.. trials.Select(trial => Sphere(trial.Point))]);
        }

        Assert.Equal(new Tracker(Square, Goal.Minimize, tracker.Options).Drive(x => Sphere(x)), points);
    }

    [Fact]
    public void A_refused_tell_counts_for_nothing()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("mpso", 100) with { Constraints = 1 });
        Trial first = tracker.Ask(), second = tracker.Ask();

        Assert.Contains("1 constraints, but 0", Assert.Throws<InputException>(() => tracker.Tell(first, 1)).Message);
        Assert.Throws<InputException>(() => tracker.Tell([first, second, first], [double.NaN, double.NaN, double.NaN]));
        Assert.Throws<InputException>(() => tracker.Tell([first, second], [double.NaN]));
        Assert.Equal(0, tracker.Evaluations);

        tracker.Tell(first, new Evaluation(1) { Constraints = new[] { double.NaN } });
        tracker.GiveUp(second);
        Assert.Equal(2, tracker.Failures);
    }

    [Fact]
    public void Bad_options_are_refused_with_their_values()
    {
        (TrackerOptions Options, string Part)[] cases =
        [
            (new() { Budget = 0 }, "budget must be at least 1, but is 0"),
            (new() { Workers = 1025 }, "from 1 to 1024, but is 1025"),
            (new() { MaxFailuresInARow = 0 }, "in a row must be at least 1"),
            (new() { TimeLimit = TimeSpan.FromSeconds(-1) }, "above 0, but is -1 s"),
            (new() { Guesses = [[0, 6]] }, "Guess 1 has 6 for 'x1'"),
            (new() { Guesses = [[0, 0], [0]] }, "Guess 2 needs 2 values"),
        ];

        Assert.All(cases, bad => Assert.Contains(
            bad.Part, Assert.Throws<InputException>(() => new Tracker(Square, Goal.Minimize, bad.Options)).Message));
        Assert.Throws<InputException>(() => new Tracker(Square, (Goal)2));
    }

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_guess_comes_first_and_exactly_and_its_rounding_is_no_change(string algorithm)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 1500) with { Guesses = [[0.1, -0.3]] });

        List<double[]> points = tracker.Drive(x => Sphere([x[0] - 0.1, x[1] + 0.3]));

        Assert.Equal([0.1, -0.3], points[0]);
        Assert.Equal((0, 0.0), (tracker.Changes, tracker.Best!.Value));
    }

    [Fact]
    public void A_warm_start_tries_the_old_optima_within_bounds_first_and_keeps_their_ids()
    {
        TrackerResult earlier =
            Start(Box).GetResult() with { Optima = [new(7, [10, 10], 0), new(3, [200, 0], 0), new(4, [50, 50], 0)] };
        Tracker tracker = new(Box, Goal.Maximize, Start(Box).Options with { WarmStart = earlier });

        Assert.Equal([[0, 0], [10, 10], [50, 50]], tracker.Drive(_ => double.NaN, 3));
        Assert.Equal([4, 8, 7], Show(tracker, [11, 10, 1], [90, 90, 2], [50, 52, 3]));
    }

    [Fact]
    public void After_a_notice_the_old_best_stands_only_until_a_new_value_comes()
    {
        Tracker tracker = new(Square, Goal.Maximize, Options("mpso", 100));
        tracker.Tell(tracker.Ask(), 9);
        Trial late = tracker.Ask();
        tracker.NotifyChange();
        Assert.Equal(9, tracker.Best!.Value);

        tracker.Tell(tracker.Ask(), 2);
        tracker.Tell(late, 99);
        Assert.Equal((2.0, null, 1), (tracker.Best!.Value, tracker.Best.Id, tracker.Changes));
    }

    [Fact]
    public void A_notice_on_a_failed_last_evaluation_counts_and_leaves_a_best_point()
    {
        Tracker tracker = new(Square, Goal.Maximize, Options("mpso", 2));
        tracker.Tell(tracker.Ask(), 9);
        tracker.Tell(tracker.Ask(), Evaluation.Failed with { Changed = true });

        Assert.Equal((9.0, 1), (tracker.Best!.Value, tracker.Changes));
    }

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void Trials_that_a_notice_overtakes_count_but_are_not_believed(string algorithm)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 3000) with { Informed = true });
        tracker.Drive(x => Sphere(x), 1000);
        IReadOnlyList<Trial> overtaken = tracker.AskBatch();
        tracker.NotifyChange();
        tracker.Tell(overtaken, [.. overtaken.Select(_ => -50.0)]);

        Assert.Equal(2000 - overtaken.Count, tracker.Drive(x => 10 + Sphere(x)).Count);
        Assert.InRange(tracker.Best!.Value, 10, 11);
    }

    [Fact]
    public void An_id_follows_its_optimum_and_returns_with_it()
    {
        Tracker tracker = Start(Box);
        List<string> events = [];
        tracker.OptimumAppeared += (_, news) => events.Add($"+{news.Optimum.Id}");
        tracker.OptimumMoved += (_, news) => events.Add($"~{news.Optimum.Id}");
        tracker.OptimumVanished += (_, news) => events.Add($"-{news.Optimum.Id}");

        Assert.Equal([1, 2], Show(tracker, [10, 10, 5], [50, 50, 4], [10.5, 10, 3]));
        Assert.Equal([2, 1], Show(tracker, [10.01, 10, 5], [53, 50, 6]));
        Assert.Equal([2, 3], Show(tracker, [53, 50, 6], [90, 90, 1]));
        Assert.Equal([1, 2, 3], Show(tracker, [53, 50, 6], [90, 90, 1], [12, 12, 7]));
        Assert.Equal(["+1", "+2", "~2", "-1", "+3", "+1"], events);
    }

    [Fact]
    public void A_key_keeps_an_id_over_any_distance()
    {
        Tracker tracker = Start(Box);
        foreach (double x in new[] { 10, 90 })
        {
            _reports = report => report.AddOptimum([x, 10], 1, key: 5);
            tracker.Drive(_ => -1, 2);
            Assert.Equal(new Optimum(1, [x, 10], 1), Assert.Single(tracker.Optima));
        }
    }

    [Fact]
    public void A_whole_number_beside_a_better_one_is_no_optimum_and_one_step_keeps_the_id()
    {
        Tracker tracker = Start(new SearchSpace(new("n", 0, 4, VariableKind.Whole), new("x", 0, 100)));

        Assert.Equal([1, 2], Show(tracker, [41, 50, 5], [59, 50, 5], [25, 50, 4], [5, 90, 3]));
        Assert.Equal([2, 0], tracker.Optima.Select(optimum => optimum.Point[0]));
        Assert.Equal([1], Show(tracker, [70, 51, 5]));
    }

    [Fact]
    public void A_handler_may_call_the_tracker_or_throw_without_harming_the_run()
    {
        Tracker tracker = new(Square, Goal.Minimize, Options("mpso", 3000)), plain = new(Square, Goal.Minimize, tracker.Options);
        tracker.ChangeSeen += (_, change) => throw new NotSupportedException($"{change.Announced} {tracker.Best is not null}");
        tracker.Drive(x => Sphere(x), 1000);
        plain.Drive(x => Sphere(x), 1000);

        Assert.Equal("True True", Assert.Throws<NotSupportedException>(tracker.NotifyChange).Message);
        plain.NotifyChange();
        Assert.Equal(plain.Drive(x => Sphere(x)), tracker.Drive(x => Sphere(x)));
    }

    private Tracker Start(SearchSpace space) =>
        new(space, Goal.Maximize,
            new TrackerOptions { Algorithm = new Scripted(report => _reports(report)), Seed = 1, Guesses = [[0, 0]] });

    /// <summary>Has the algorithm report these points, each with its value last, and gives the ids in the order shown.</summary>
    private int[] Show(Tracker tracker, params double[][] optima)
    {
        _reports = report => Array.ForEach(optima, optimum => report.AddOptimum(optimum.AsSpan(0, 2), optimum[2]));
        tracker.Drive(_ => double.NaN, 2);
        return [.. tracker.Optima.Select(optimum => optimum.Id!.Value)];
    }
}
