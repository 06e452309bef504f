using System.Reflection;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The one-call entries and the loop behind them.</summary>
public class RunTests
{
    public static TheoryData<string> Names => Functions.Algorithms;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void One_call_needs_only_a_budget()
    {
        TrackerResult lowest = Tracker.Minimize(Sphere, Square, budget: 3000);
        TrackerResult highest = Tracker.Maximize(x => x[0], Square, budget: 3000);

        Assert.Equal((3000, StopReason.Budget), (lowest.Evaluations, lowest.StopReason));
        Assert.InRange(lowest.Best!.Value, 0, 0.1);
        Assert.InRange(highest.Best!.Value, 4.9, 5);
        Assert.Contains("never return",
            Assert.Throws<InputException>(() => Tracker.Minimize(Sphere, Square, new(), CancellationToken.None)).Message);
    }

    [Theory, MemberData(nameof(Names))]
    public async Task Threads_and_tasks_give_the_result_of_one_worker(string algorithm)
    {
        static double Uneven(ReadOnlySpan<double> x)
        {
            Thread.Sleep(Random.Shared.Next(50) == 0 ? Random.Shared.Next(6) : 0);
            return x[0] > 4.5 ? throw new ArithmeticException() : Himmelblau(x);
        }

        TrackerOptions one = Options(algorithm, 1500) with { BatchWidth = 4 }, four = one with { Workers = 4 };
        TrackerResult expected = Tracker.Minimize(Uneven, Square, one, Token);

        AssertSame(expected, Tracker.Minimize(Uneven, Square, four, Token));
        AssertSame(expected,
            await Tracker.MinimizeAsync(async (x, token) => await Task.Run(() => Uneven(x), token), Square, four, Token));
    }

    [Fact]
    public async Task Workers_evaluate_at_the_same_time()
    {
        TrackerOptions options = Options("mpso", 8) with { Workers = 8 };
        using Barrier all = new(8);
        TaskCompletionSource<Evaluation> allStarted = new();
        int started = 0;

        TrackerResult threads =
            Tracker.Maximize(_ => all.SignalAndWait(TimeSpan.FromMinutes(1), Token) ? 1 : double.NaN, Square, options, Token);
        TrackerResult tasks = await Tracker.MaximizeAsync((_, token) =>
        {
            if (Interlocked.Increment(ref started) == 8)
            {
                allStarted.SetResult(1);
            }

            return allStarted.Task.WaitAsync(TimeSpan.FromMinutes(1), token);
        }, Square, options, Token);

        Assert.Equal((0, 0), (threads.Failures, tasks.Failures));
    }

    [Theory, MemberData(nameof(Names))]
    public void An_objective_that_always_throws_stops_early_with_the_cause_and_the_point(string algorithm)
    {
        static double Broken(ReadOnlySpan<double> x) => throw new IOException("No licence.");

        var stop = Assert.Throws<ObjectiveException>(() => Tracker.Minimize(Broken, Square, Options(algorithm, 1_000_000), Token));

        Assert.Equal($"Stopped after 20 failures in a row, the last at {Square.Describe(stop.Point)}: No licence.", stop.Message);
        Assert.IsType<IOException>(stop.InnerException);
        Assert.Equal((20, StopReason.Failed), (stop.Result.Evaluations, stop.Result.StopReason));
        Assert.Contains("Every evaluation",
            Assert.Throws<ObjectiveException>(() => Tracker.Minimize(Broken, Square, Options(algorithm, 3), Token)).Message);
    }

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void An_objective_that_throws_in_places_stops_the_run_or_not_as_told(string algorithm)
    {
        static double Partial(ReadOnlySpan<double> x) => x[0] > 4 ? throw new ArithmeticException() : Sphere(x);
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 3000) with { Guesses = [[0.5, 1], [4.5, 1]] });
        List<double> failedAt = [];
        tracker.ObjectiveFailed += (_, failure) => failedAt.Add(failure.Point[0]);

        TrackerResult result = tracker.Run(Partial, Token);
        var stop = Assert.Throws<ObjectiveException>(() =>
            Tracker.Minimize(Partial, Square, tracker.Options with { MaxFailuresInARow = 1 }, Token));

        Assert.InRange(result.Best!.Value, 0, 0.1);
        Assert.Equal(result.Failures, failedAt.Count(x => x > 4));
        Assert.Equal([4.5, 1], stop.Point);
        Assert.Equal(1.25, stop.Result.Best!.Value);
    }

    [Fact]
    public void Failures_in_a_row_are_counted_in_the_order_of_the_trials()
    {
        Running.FailureStreak streak = new(limit: 3);
        FailureEventArgs failure = new([0], new TimeoutException());
        foreach (int turn in new[] { 1, 3, 0, 2, 4, 5 })
        {
            streak.Add(turn, turn is 1 or 3 ? null : failure);
        }

        Assert.False(streak.IsTooLong);
        streak.Add(7, null);
        streak.Add(6, failure);
        Assert.True(streak.IsTooLong);
    }

    [Fact]
    public void Values_that_are_not_finite_never_stop_a_run()
    {
        TrackerResult result =
            Tracker.Minimize(x => x[0] > 0 ? double.NaN : double.NegativeInfinity, Square, Options("mpso", 200), Token);

        Assert.Equal((200, StopReason.Budget, null), (result.Failures, result.StopReason, result.Best));
    }

    [Fact]
    public async Task A_cancelled_run_returns_what_it_has_and_can_go_on_where_it_was()
    {
        using CancellationTokenSource cancel = new();
        Tracker tracker = new(Square, Goal.Minimize, Options("mpso", 2000) with { Workers = 3 });
        int calls = 0;

        TrackerResult early = await tracker.RunAsync(async (x, token) =>
        {
            if (Interlocked.Increment(ref calls) == 700)
            {
                await cancel.CancelAsync();
                await Task.Delay(Timeout.Infinite, token);
            }

            return Sphere(x);
        }, cancel.Token);

        Assert.Equal((StopReason.Interrupted, 0, calls - 1), (early.StopReason, early.Failures, early.Evaluations));
        Assert.NotNull(early.Best);
        AssertSame(Tracker.Minimize(Sphere, Square, tracker.Options, Token), tracker.Run(Sphere, Token));
    }

    [Fact]
    public void A_time_limit_ends_a_run_without_a_budget_and_progress_ends_with_the_result()
    {
        Reports reports = [];
        TrackerResult result =
            Tracker.Minimize(Sphere, Square, new() { TimeLimit = TimeSpan.FromMilliseconds(30), Progress = reports }, Token);
        Assert.Equal(StopReason.Time, result.StopReason);
        Assert.Same(result, reports[^1]);

        reports.Clear();
        Tracker.Minimize(Sphere, Square, new() { Budget = 100, Progress = reports }, Token);
        Assert.Equal((1, null, 100), (reports[0].Evaluations, reports[0].StopReason, reports[^1].Evaluations));
    }

    [Fact]
    public void A_fault_outside_the_objective_reaches_the_caller_from_any_worker()
    {
        TrackerOptions options = Options("mpso", 1000) with { Workers = 4, Constraints = 1 };

        Assert.Contains(
            "1 constraints, but 0", Assert.Throws<InputException>(() => Tracker.Minimize(Sphere, Square, options, Token)).Message);
    }

    [Fact]
    public void The_loop_allocates_nothing_per_evaluation()
    {
        static long Allocated(long budget)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Tracker.Minimize(Sphere, Square, new() { Budget = budget, Seed = 1, Algorithm = new Scripted(_ => { }) }, Token);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(101_000) - Allocated(1000), long.MinValue, 50_000);
    }

    /// <summary>
    /// Counts what the tracker keeps alive, as the memory of a process that runs other tests too would say nothing.
    /// </summary>
    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void What_a_tracker_holds_does_not_grow_with_the_run(string algorithm)
    {
        TrackerOptions options = Options(algorithm, long.MaxValue);
        Tracker tracker = new(SearchSpace.Cube(Math.Min(50, Quick(algorithm).MaxVariables), -5, 5), Goal.Minimize, options);
        long HeldAfter(long evaluations)
        {
            while (tracker.Evaluations < evaluations)
            {
                tracker.Advance(Sphere, int.MaxValue);
            }

            return Held(tracker, new HashSet<object>(ReferenceEqualityComparer.Instance));
        }

        // By then, buffers of a fixed size have filled. One number kept for each later evaluation would be twice the allowance.
        long early = HeldAfter(80_000);
        Assert.InRange(HeldAfter(140_000), 1000, early + 30_000);
    }

    internal static void AssertSame(TrackerResult expected, TrackerResult actual)
    {
        Assert.Equal(expected.Optima, actual.Optima);
        Assert.Equal(expected, actual with { Optima = expected.Optima });
    }

    /// <summary>The number of fields and array elements that can be reached from an object.</summary>
    private static long Held(object? item, HashSet<object> seen) => item switch
    {
        null or Delegate or string or Pointer => 1,
        _ when item.GetType().IsPrimitive || !seen.Add(item) => 1,
        Array array when array.GetType().GetElementType()!.IsPrimitive => array.Length,
        Array array => array.Cast<object?>().Sum(element => Held(element, seen)),
        _ => item.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Sum(field => Held(field.GetValue(item), seen)),
    };

    private sealed class Reports : List<TrackerResult>, IProgress<TrackerResult>
    {
        public void Report(TrackerResult value) => Add(value);
    }
}
