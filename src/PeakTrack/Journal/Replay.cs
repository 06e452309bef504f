namespace PeakTrack.Journal;

/// <summary>
/// Restores a tracker by telling it again what the journal says it was told, and checks that it asks for the same points.
/// </summary>
internal sealed class Replay(Tracker tracker, JournalSummary summary)
{
    private readonly double[] _point = new double[tracker.Space.Dimension];

    /// <summary>Whether the tracker has left the journal's path since the latest restart.</summary>
    public bool HasDiverged { get; private set; }

    public void Apply(JournalRecord record)
    {
        summary.Add(record);
        switch (record)
        {
            case RestartRecord restart:
                tracker.Begin(summary.ToOrigin(restart.Points));
                HasDiverged = false;
                break;
            case EvaluationRecord told when !HasDiverged:
                HasDiverged = !AskUpTo(told.Trial) || !tracker.WaitingPoint(told.Trial).SequenceEqual(told.Point);
                if (!HasDiverged)
                {
                    tracker.Accept(told.Trial, told.Evaluation, cause: null);
                }

                break;
            case NoticeRecord notice when !HasDiverged:
                HasDiverged = !AskUpTo(notice.Asked);
                tracker.NotifyChange();
                break;
        }
    }

    /// <summary>The lowest budget under which a record can be replayed.</summary>
    public static long BudgetFor(JournalRecord record) => record switch
    {
        EvaluationRecord told => Math.Max(told.Evaluations, told.Trial),
        NoticeRecord notice => notice.Asked,
        _ => 0,
    };

    private bool AskUpTo(long trial)
    {
        while (tracker.Asked < trial)
        {
            if (!tracker.TryAsk(_point, out _))
            {
                return false;
            }
        }

        return true;
    }
}
