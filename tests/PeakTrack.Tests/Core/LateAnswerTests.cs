using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>Answers that come after a kill, a handover or a change has overtaken their trials.</summary>
public sealed class LateAnswerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static TrackerOptions Plain => Options("mpso", 3000) with { Informed = true };

    private static TrackerOptions Upgraded => Plain with { Algorithm = new NextRelease(new Mpso()) };

    private string Path => _folder.PathOf("run.journal");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_trial_from_before_a_kill_is_told_as_usual()
    {
        IReadOnlyList<Trial> trials = KillWithFourOut();
        using Tracker tracker = Open(Plain);

        tracker.Tell(trials[3].Id, -1);

        Assert.Equal((2, 0), (tracker.Evaluations, tracker.Observations));
        Assert.Equal(trials[3].Point, tracker.Best!.Point);
        Assert.Equal([1, 3, 5], tracker.AskBatch(3).Select(trial => trial.Id));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void After_a_handover_an_answer_with_its_point_is_kept_once(int index)
    {
        IReadOnlyList<Trial> trials = KillWithFourOut();
        Trial late = trials[index];
        using (Tracker tracker = Open(Upgraded))
        {
            Assert.Throws<InputException>(() => tracker.Tell(late.Id, -1));
            Assert.Throws<InputException>(() => tracker.Tell(trials[1].Id, At(trials[1], 5)));
            tracker.Tell(late.Id, At(late, -1));
            Assert.Throws<InputException>(() => tracker.Tell(late.Id, At(late, -1)));
        }

        using Tracker again = Open(Upgraded);
        Assert.Throws<InputException>(() => again.Tell(late.Id, At(late, -1)));
        Assert.Equal((1, 1, -1.0), (again.Evaluations, again.Observations, again.Best!.Value));
        Assert.Equal(late.Point, again.Best.Point);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_points_that_share_an_id_both_keep_their_values(bool oldFirst)
    {
        Trial old = KillWithFourOut()[3];
        using (Tracker tracker = Open(Upgraded))
        {
            tracker.Drive(x => Sphere(x), 2);
            Trial fresh = tracker.Ask();
            Assert.Equal(old.Id, fresh.Id);
            foreach (Trial trial in oldFirst ? [old, fresh] : new[] { fresh, old })
            {
                tracker.Tell(trial.Id, At(trial, Sphere(trial.Point)));
            }
        }

        using JournalReader journal = RecordedRuns.OpenJournal(Path);
        Observation[] kept = [.. journal.Records().OfType<ReadingRecord>().Select(told => told.Reading.ToObservation()).Skip(1)];
        Assert.Equal(4, kept.Length);
        Assert.All(kept, measured => Assert.Equal(Sphere([.. measured.Point]), measured.Value));
    }

    [Fact]
    public void A_late_answer_from_before_a_change_is_kept_but_not_believed()
    {
        Trial late = KillWithFourOut()[0];
        using (Tracker tracker = Open(Upgraded))
        {
            tracker.NotifyChange();
            tracker.Tell(late.Id, At(late, -1));
            tracker.Drive(x => 10 + Sphere(x), 100);
            Assert.InRange(tracker.Best!.Value, 10, 60);
        }

        using Tracker again = Open(Upgraded);
        Assert.Equal((RestartCause.None, 1), (again.RestartCause, again.Observations));
        Assert.InRange(again.Best!.Value, 10, 60);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("mpso")]
    public void A_notice_on_an_overtaken_trial_counts_and_replays(string algorithm)
    {
        TrackerOptions options = Options(algorithm, 3000) with { Informed = true };
        TrackerResult result;
        using (Tracker tracker = Open(options))
        {
            tracker.Drive(x => Sphere(x), 1000);
            Trial overtaken = tracker.Ask();
            tracker.NotifyChange();
            tracker.Drive(x => 10 + Sphere(x), 500);
            Trial pending = tracker.Ask();
            tracker.Tell(overtaken, new Evaluation(20 + Sphere(overtaken.Point)) { Changed = true });
            tracker.Tell(pending, 10 + Sphere(pending.Point));
            tracker.Drive(x => 20 + Sphere(x));
            result = tracker.GetResult();
        }

        Assert.Equal(2, result.Changes);
        Assert.InRange(result.Best!.Value, 20, 21);
        using Tracker again = Open(options);
        Assert.Equal(RestartCause.None, again.RestartCause);
        RunTests.AssertSame(result, again.GetResult());
    }

    private static Evaluation At(Trial trial, double value) => new(value) { AppliedPoint = trial.Point };

    /// <summary>Leaves the journal as a kill does, with only the second of four trials told.</summary>
    private IReadOnlyList<Trial> KillWithFourOut()
    {
        string first = _folder.PathOf("first.journal");
        using Tracker tracker = new(Square, Goal.Minimize, Plain with { Journal = first });
        IReadOnlyList<Trial> trials = tracker.AskBatch(4);
        tracker.Tell(trials[1], 5);
        File.Copy(first, Path);
        return trials;
    }

    private Tracker Open(TrackerOptions options) => new(Square, Goal.Minimize, options with { Journal = Path });
}
