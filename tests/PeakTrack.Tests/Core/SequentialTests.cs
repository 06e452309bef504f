using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

public sealed class SequentialTests : IDisposable
{
    private static readonly SearchSpace Square = SearchSpace.Cube(2, -5, 5);

    private readonly TempFolder _folder = new();

    private string Path => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_batch_gives_that_many_points_and_the_order_of_its_tells_changes_nothing(bool model) => Gen.Long.Check(seed =>
    {
        TrackerOptions options = new() { Algorithm = model ? new Model() : new Leaper(), Seed = 1, BatchWidth = 4, MaxStep = 20 };
        using Tracker inOrder = new(Square, Goal.Minimize, options), shuffled = new(Square, Goal.Minimize, options);
        RandomSource dice = new(seed);
        static void Answer(Tracker tracker, Trial trial) =>
            tracker.Tell(trial, new Evaluation(Himmelblau(trial.Point)) { Time = 3 * trial.Id, Changed = trial.Id == 18 });

        for (int round = 0; round < 8; round++)
        {
            Trial[] trials = [.. shuffled.AskBatch()];
            Assert.Equal((4, 0), (trials.Length, shuffled.Available));
            foreach (Trial expected in trials)
            {
                Trial trial = inOrder.Ask();
                Assert.Equal(expected.Point, trial.Point);
                Answer(inOrder, trial);
            }

            dice.Shuffle(trials.AsSpan());
            Array.ForEach(trials, trial => Answer(shuffled, trial));
        }

        RunTests.AssertSame(inOrder.GetResult(), shuffled.GetResult());
    }, cases: 3);

    [Fact]
    public void A_point_is_chosen_when_it_is_asked_for()
    {
        Leaper leaper = new();
        using Tracker tracker = new(Square, Goal.Minimize, new() { Algorithm = leaper, Async = true });
        tracker.NotifyTime(5);
        tracker.Ask();
        tracker.NotifyTime(900);
        tracker.Ask();

        Assert.Equal([(5, 0), (900, 1)], leaper.Proposals);
    }

    [Fact]
    public void An_optimizer_can_match_each_answer_to_its_proposal_by_the_trial()
    {
        Leaper leaper = new();
        using Tracker tracker = new(Square, Goal.Minimize, new() { Algorithm = leaper, BatchWidth = 2, Guesses = [[0, 0]] });
        foreach (Trial trial in tracker.AskBatch().Reverse())
        {
            tracker.Tell(trial, new Evaluation(1) { AppliedPoint = new[] { 1.0, 1 } });
        }

        tracker.Observe(new Observation([1, 1], 1));
        tracker.Ask();

        Assert.Equal(["propose 2 beside 1", "hear 1", "hear 2", "hear 0", "propose 3 beside ", "propose 4 beside 3"], leaper.Trials);
    }

    [Fact]
    public void A_live_run_has_the_model_starts_at_its_guess_and_takes_earlier_optima_as_data()
    {
        Leaper leaper = new();
        TrackerOptions options =
            new() { Live = true, Guesses = [[0.1, 0.7]], WarmStart = RecordedRuns.WarmStart([new(1, [3, 2], 7)]) };
        using Tracker tracker = new(Square, Goal.Maximize, options with { Algorithm = leaper });
        List<double[]> points = tracker.Drive(_ => 1, 2);

        Assert.IsType<Model>(options.Algorithm);
        Assert.Equal([0.1, 0.7], points[0]);
        Assert.Single(leaper.Proposals);
        Assert.Equal([7, 1, 1], leaper.Heard);
    }

    [Fact]
    public void Too_many_variables_are_refused() => Assert.Contains(
        "at most 4 variables, but there are 5", Assert.Throws<InputException>(
        () => new Tracker(SearchSpace.Cube(5, 0, 1), Goal.Maximize, new() { Algorithm = new Leaper() })).Message);

    [Theory]
    [InlineData(1, false, 100)]
    [InlineData(2, false, 1300)]
    [InlineData(1, true, 1300)]
    public void A_resume_starts_from_the_latest_checkpoint_that_it_can_use(int edition, bool cannotLoad, int proposals)
    {
        TrackerOptions options = new() { Algorithm = new Leaper(), Seed = 1, MaxStep = 30, Budget = 2000 };
        using Tracker straight = new(Square, Goal.Minimize, options);
        using (Tracker first = new(Square, Goal.Minimize, options with { Journal = Path, Budget = 1300 }))
        {
            first.Drive(x => Himmelblau(x));
        }

        Leaper next = new() { Edition = edition, CannotLoad = cannotLoad };
        using Tracker resumed = new(Square, Goal.Minimize, options with { Journal = Path, Algorithm = next });

        Assert.Equal(proposals, next.Proposals.Count);
        Assert.Equal(straight.Drive(x => Himmelblau(x))[1300..], resumed.Drive(x => Himmelblau(x)));
        RunTests.AssertSame(straight.GetResult(), resumed.GetResult());
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 3)]
    public void The_model_goes_on_from_a_checkpoint_as_the_unbroken_run_does(bool live, int width)
    {
        TrackerOptions options = new() { Algorithm = new Model(), Seed = 1, Live = live, BatchWidth = width, Budget = 260 };
        using Tracker straight = new(Square, Goal.Minimize, options);
        int told = 0;
        Evaluation Drifting(double[] x) => Himmelblau([x[0] - (0.002 * told++), x[1]]);
        List<double[]> expected = straight.Drive(Drifting), points = [];
        told = 0;
        foreach (int count in new[] { 211, 49 })
        {
            using Tracker leg = new(Square, Goal.Minimize, options with { Journal = Path });
            points.AddRange(leg.Drive(Drifting, count));
        }

        using JournalReader journal = RecordedRuns.OpenJournal(Path);
        CheckpointRecord saved = journal.Records().OfType<CheckpointRecord>().Single();
        Assert.NotNull(RunEngine.TryLoad(new RunSetup(Square, Goal.Minimize, options, Seed: 1), saved.State));
        Assert.Equal(expected, points);
    }

    [Fact]
    public void A_checkpoint_after_a_handover_equals_the_replay()
    {
        TrackerOptions options = new() { Algorithm = new Leaper(), Seed = 1, Live = true, MaxStep = 30, Journal = Path };
        var wider = SearchSpace.Cube(2, -6, 6);
        foreach (SearchSpace space in new[] { Square, wider })
        {
            using Tracker leg = new(space, Goal.Minimize, options);
            leg.Drive(x => Himmelblau(x), 600);
        }

        Assert.Contains(
            "'live'",
            Assert.Throws<InputException>(() => new Tracker(wider, Goal.Minimize, options with { Live = false })).Message);
        File.Copy(Path, Path + "2");
        Leaper quick = new();
        using Tracker loaded = new(wider, Goal.Minimize, options with { Algorithm = quick });
        using Tracker replayed =
            new(wider, Goal.Minimize, options with { Algorithm = new Leaper { Edition = 2 }, Journal = Path + "2" });

        Assert.InRange(quick.Proposals.Count, 0, LatestCheckpoint.EvaluationsBetweenCheckpoints);
        RunTests.AssertSame(replayed.GetResult(), loaded.GetResult());
        Assert.Equal(replayed.Drive(x => Himmelblau(x), 300), loaded.Drive(x => Himmelblau(x), 300));
        RunTests.AssertSame(replayed.GetResult(), loaded.GetResult());
    }

    [Fact]
    public void The_sample_of_a_live_journal_resumes_within_its_step_limit()
    {
        File.Copy(Repository.PathOf("tests/PeakTrack.Tests/Core/Fixtures/version2-live.journal"), Path);
        using JournalReader reader = RecordedRuns.OpenJournal(Path);
        JournalRecord[] records = [.. reader.Records()];
        double last = records.OfType<AskRecord>().Last().Point[0];

        TrackerOptions options = new() { Live = true, MaxStep = 5, Async = true, Guesses = [[2]], Journal = Path };
        using Tracker tracker = new(new SearchSpace(new Variable("x", 0, 10)), Goal.Maximize, options);

        Assert.Contains(records, record => record is OptimumRecord { Optimum.IsPredicted: true });
        Assert.Equal((200, 205), (records.OfType<CheckpointRecord>().Single().Evaluations, tracker.Evaluations));
        Assert.InRange(tracker.Ask().Point[0], last - 0.5, last + 0.5);
    }

    [Fact]
    public void A_prediction_is_told_from_a_measurement_in_results_events_and_the_journal()
    {
        List<Optimum> appeared = [];
        Tracker tracker = new(Square, Goal.Minimize, new() { Algorithm = new Leaper(), Seed = 1, Budget = 50, Journal = Path });
        tracker.OptimumAppeared += (_, news) => appeared.Add(news.Optimum);
        double least = tracker.Drive(x => Himmelblau(x)).Min(x => Himmelblau(x));
        tracker.Dispose();
        TrackerResult result = tracker.GetResult();

        Assert.Equal((least + 1, Leaper.Deviation), (result.Best!.Value, result.Best.Uncertainty));
        Assert.Equal((least, false), (result.BestMeasured!.Value, result.BestMeasured.IsPredicted));
        Assert.All([appeared[0], .. result.Optima], optimum => Assert.Equal(Leaper.Deviation, optimum.Uncertainty));
        using (JournalReader journal = RecordedRuns.OpenJournal(Path))
        {
            TrackerResult recorded = journal.Summarize().ToResult();
            Assert.Equal((result.Best, result.BestMeasured), (recorded.Best, recorded.BestMeasured));
        }

        string[] rows = Tool.Run("export --trajectories", Path).AssertDone().Out.ReplaceLineEndings("\n").Split('\n');
        Assert.EndsWith(",value,uncertainty", rows[0]);
        Assert.EndsWith(",0.25", rows[1]);

        using Tracker next = new(Square, Goal.Minimize, new() { Algorithm = new Leaper { Stream = 1 }, Journal = Path });
        Assert.Equal((least, false), (next.Best!.Value, next.Best.IsPredicted));
    }
}
