using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>
/// Judges answers to trials that went out before a resume, and that the resumed run does not know: a fresh optimizer has taken
/// over, or their ids have gone to other points. It tells such a paid value from one that is merely sent again.
/// </summary>
internal sealed class LateAnswers
{
    /// <summary>How far the id of a trial that was out can be from the count of evaluations: twice the widest batch.</summary>
    private const int Reach = 2 * TrackerOptions.MaxBatchWidth;

    /// <summary>The latest answers, each with a hash of the point that was applied.</summary>
    private readonly Queue<(long Trial, int Point)> _told = [];
    private long _resumedAt, _changesThen, _overtakenUpTo;

    /// <summary>Takes the journal's records in their order.</summary>
    public void See(JournalRecord record)
    {
        _resumedAt = record.Evaluations;
        switch (record)
        {
            case ReadingRecord told:
                Remember(told.Reading);
                break;
            case NoticeRecord notice:
                _overtakenUpTo = notice.LastTrial;
                break;
            case ChangeRecord:
                _changesThen++;
                break;
        }

        while (_told.TryPeek(out (long Trial, int Point) oldest) && oldest.Trial <= _resumedAt - Reach)
        {
            _told.Dequeue();
        }
    }

    public void Remember(in Reading reading)
    {
        if (IsInReach(reading.Trial))
        {
            _told.Enqueue((reading.Trial, HashOf(reading.Point)));
        }
    }

    /// <summary>Whether the trial can have been out at the resume, and has not been told with this point.</summary>
    public bool IsNew(long trial, ReadOnlySpan<double> point) => IsInReach(trial) && !_told.Contains((trial, HashOf([.. point])));

    /// <summary>Whether a change has come since the trial went out, given the count of changes now.</summary>
    public bool IsOutdated(long trial, long changes) => trial <= _overtakenUpTo || changes > _changesThen;

    private static int HashOf(double[] point) => point.Aggregate(0, HashCode.Combine);

    private bool IsInReach(long trial) => trial >= 1 && Math.Abs(trial - _resumedAt) < Reach;
}
