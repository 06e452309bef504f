using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Journal;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public class AsyncTests
{
    private static readonly SearchSpace Square = SearchSpace.Cube(2, -5, 5);

    public static TheoryData<string> Names => [.. Catalog.BuiltIn.Algorithms.Select(a => a.Name).Append("leaper")];

    [Theory, MemberData(nameof(Names))]
    public void Any_mix_of_calls_gets_its_trials_and_resumes_exactly(string name) => Gen.Long.Check(seed =>
    {
        using TempFolder folder = new();
        RandomSource dice = new(seed);
        TrackerOptions options = Options(name) with { Budget = name == "leaper" ? 1300 : 120, Guesses = [[1, 1]] };
        TrackerOptions recorded = options with { Journal = folder.PathOf("journal") };
        Tracker straight = new(Square, Goal.Minimize, options), broken = new(Square, Goal.Minimize, recorded);
        void Both(Action<Tracker> act) => Array.ForEach([straight, broken], act);

        List<Trial> waiting = [];
        for (int turn = 0; !straight.IsFinished; turn++)
        {
            int move = dice.Index(100), count = 1 + dice.Index(5);
            if (move < 22)
            {
                Both(tracker => tracker.NotifyTime(turn));
                IReadOnlyList<Trial> trials = straight.AskBatch(count);
                Assert.Equal(Math.Min(count, options.Budget!.Value - straight.Evaluations - waiting.Count), trials.Count);
                AssertSame(trials, broken.AskBatch(count));
                waiting.AddRange(trials);
            }
            else if (move < 95 && waiting.Count > 0)
            {
                Trial trial = waiting[dice.Index(waiting.Count)];
                Evaluation answer = new(move == 22 ? double.NaN : Himmelblau(trial.Point)) { Changed = move == 23, Time = turn };
                Both(tracker => tracker.Tell(trial.Id, answer));
                waiting.Remove(trial);
            }
            else if (move == 95)
            {
                Both(tracker => tracker.NotifyChange());
            }
            else if (move == 96)
            {
                Both(tracker => tracker.Observe(new Observation([count, 0], Himmelblau([count, 0]))));
            }
            else if (move > 97)
            {
                broken.Dispose();
                broken = new(Square, Goal.Minimize, recorded);
                Assert.Equal(RestartCause.None, broken.RestartCause);
                AssertSame(waiting, waiting.Count > 0 ? broken.AskBatch(waiting.Count) : []);
            }
        }

        broken.Dispose();
        RunTests.AssertSame(straight.GetResult(), broken.GetResult());
    }, cases: 3);

    [Theory]
    [InlineData("adaptive")]
    [InlineData("mpso")]
    public void Answers_that_never_come_stall_nothing(string name)
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options(name));
        while (tracker.Evaluations < 20_000)
        {
            if (tracker.Ask() is var trial && trial.Id % 200 != 1)
            {
                tracker.Tell(trial, Himmelblau(trial.Point));
            }
        }

        Assert.Equal(4, tracker.Optima.Count(optimum => optimum.Value < 1e-3));
        Assert.Equal(0, tracker.Failures);
    }

    [Fact]
    public void A_batch_of_no_given_size_has_the_batch_width()
    {
        using Tracker tracker = new(Square, Goal.Minimize, Options("adaptive") with { BatchWidth = 6 });

        Assert.Equal((6, 6, 100), (tracker.AskBatch().Count, tracker.AskBatch().Count, tracker.AskBatch(100).Count));
    }

    [Fact]
    public void An_overdue_point_goes_out_again_and_the_spare_answers_become_observations()
    {
        NextRelease listener = new(new Scripted(_ => { }));
        using Tracker tracker = new(Square, Goal.Minimize, Options("mpso") with { Algorithm = listener });
        Trial late = tracker.Ask();
        tracker.Tell(tracker.Ask(), 5);
        Trial copy = tracker.Ask();
        tracker.Tell(copy, 4);
        tracker.Tell(tracker.Ask(), 3);
        tracker.Tell(late, 2);

        Assert.Equal(late.Point, copy.Point);
        Assert.Equal([1, 1], listener.Heard);
        Assert.Equal(new Optimum(null, late.Point, 2), tracker.Best);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("leaper")]
    public async Task The_other_workers_spend_the_budget_while_one_is_stuck(string name)
    {
        const int Budget = 300;
        TaskCompletionSource rest = new(TaskCreationOptions.RunContinuationsAsynchronously);
        int calls = 0;
        TrackerResult result = await Tracker.MinimizeAsync(async (x, token) =>
        {
            int call = Interlocked.Increment(ref calls);
            if (call == Budget)
            {
                rest.SetResult();
            }

            await (call == 1 ? rest.Task.WaitAsync(TimeSpan.FromMinutes(1), token) : Task.CompletedTask);
            return Himmelblau(x);
        }, Square, Options(name) with { Budget = Budget, Workers = 3 }, TestContext.Current.CancellationToken);

        Assert.Equal((Budget, 0), (result.Evaluations, result.Failures));
    }

    private static TrackerOptions Options(string name) => new()
    {
        Algorithm = name == "leaper" ? new Leaper() : Catalog.BuiltIn.FindAlgorithm(name),
        Seed = 1,
        Async = true,
    };

    private static void AssertSame(IEnumerable<Trial> expected, IEnumerable<Trial> actual)
    {
        Assert.Equal(expected.Select(trial => trial.Id), actual.Select(trial => trial.Id));
        Assert.Equal(expected.Select(trial => trial.Point), actual.Select(trial => trial.Point));
    }
}
