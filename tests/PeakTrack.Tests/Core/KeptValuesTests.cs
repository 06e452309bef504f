using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

/// <summary>What was paid for survives a journal that cannot be written, and a handler that throws.</summary>
public sealed class KeptValuesTests : IDisposable
{
    private static readonly SearchSpace Line = SearchSpace.Cube(1, 0, 9);

    private readonly TempFolder _folder = new();

    private string Path => _folder.PathOf("run.journal");

    private TrackerOptions Options => new() { Algorithm = new Leaper(), Async = true, Seed = 1, Journal = Path };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_batch_keeps_its_later_values_when_the_journal_cannot_be_written()
    {
        using Tracker tracker = new(Line, Goal.Maximize, Options);
        IReadOnlyList<Trial> trials = tracker.AskBatch(3);

        WhileUnwritable(() => Assert.Throws<IOException>(() => tracker.Tell(trials, [1, 2, 3])));
        Assert.Equal((3, 0), (tracker.Evaluations, Recorded().Length));
        tracker.Tell(tracker.Ask(), 4);

        Assert.Equal([1, 2, 3, 4], Recorded());
    }

    [Fact]
    public void A_batch_keeps_its_later_values_when_a_handler_throws()
    {
        using Tracker tracker = new(Line, Goal.Maximize, Options);
        tracker.OptimumAppeared += (_, _) => throw new FormatException();

        Assert.Throws<FormatException>(() => tracker.Tell(tracker.AskBatch(3), [1, 2, 3]));

        Assert.Equal(3, tracker.Evaluations);
        Assert.Equal([1, 2, 3], Recorded());
    }

    [Fact]
    public void A_trial_that_could_not_be_recorded_is_offered_again()
    {
        using Tracker tracker = new(Line, Goal.Maximize, Options);

        WhileUnwritable(() => Assert.Throws<IOException>(() => tracker.AskBatch(3)));

        Assert.Equal([1, 2], tracker.AskBatch(2).Select(trial => trial.Id));
    }

    [Fact]
    public void Setting_values_aside_does_not_cut_what_another_has_written()
    {
        using Tracker tracker = new(Line, Goal.Maximize, Options);
        tracker.Drive(x => x[0], 3);

        WhileUnwritable(() =>
        {
            long length = new FileInfo(Path).Length;
            Assert.Contains("another run", Assert.Throws<IOException>(() => tracker.SetValuesAside()).Message);
            Assert.Equal(length, new FileInfo(Path).Length);
        });
    }

    /// <summary>Another writer's byte makes each commit fail, as a full disk does.</summary>
    private void WhileUnwritable(Action act)
    {
        using FileStream rival = new(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        rival.SetLength(rival.Length + 1);
        act();
        rival.SetLength(rival.Length - 1);
    }

    private double[] Recorded()
    {
        using JournalReader journal = RecordedRuns.OpenJournal(Path);
        return [.. journal.Records().OfType<EvaluationRecord>().Select(told => told.Reading.Value)];
    }
}
