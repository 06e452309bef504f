using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>Where an optimizer's part of a journal begins.</summary>
/// <param name="Origin">What it starts from.</param>
/// <param name="Records">The number of records before its part.</param>
/// <param name="LatestChange">The number of records up to the latest change before its part.</param>
internal sealed record Takeover(Origin Origin, long Records, long LatestChange);

/// <summary>
/// Restores an engine from a journal. What was measured before its takeover is data to it. What came after is told again, and
/// it must ask for the same points.
/// </summary>
internal sealed class Replay(RunEngine engine, Takeover? takeover)
{
    /// <summary>A fresh optimizer gets all observations, but to bound the memory only this many evaluations.</summary>
    private const int MostEvaluationsRecalled = 200_000;

    private readonly double[] _point = new double[engine.Setup.Space.Dimension];
    private long _records;

    public Replay(RunSetup setup, Takeover? takeover)
        : this(new RunEngine(setup, takeover?.Origin), takeover)
    {
    }

    public RunEngine Engine => engine;

    /// <summary>Whether the engine has left the journal's path.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>The latest change that the engine has seen, which a torn journal may lack.</summary>
    public ChangeEvent? LatestChange { get; private set; }

    /// <summary>The lowest budget under which a record can be replayed.</summary>
    public static long BudgetFor(JournalRecord record) => record switch
    {
        EvaluationRecord told => Math.Max(told.Evaluations, told.Trial),
        AskRecord ask => ask.Trial,
        InterjectionRecord interjection => interjection.Asked,
        _ => 0,
    };

    public void Apply(JournalRecord record)
    {
        if (++_records <= takeover?.Records)
        {
            Recall(record, takeover);
        }
        else if (!HasDiverged)
        {
            HasDiverged = !TellAgain(record);
        }

        while (Engine.Events.TryDequeue(out RunEvent? news))
        {
            LatestChange = news as ChangeEvent ?? LatestChange;
        }
    }

    private void Recall(JournalRecord record, Takeover from)
    {
        // Under noise the recorded best is an estimate, which no single lucky value should displace.
        bool isCurrent = _records > from.LatestChange && from.Origin.Best is null;
        if (record is ObservationRecord { Outdated: false } observed)
        {
            Engine.Recall(observed.Observation, record.Evaluations, observed.Imported, isCurrent);
        }
        else if (record is EvaluationRecord told && from.Origin.Evaluations - told.Evaluations < MostEvaluationsRecalled)
        {
            Engine.Recall(told.ToObservation(), told.Trial, imported: false, isCurrent);
        }
    }

    private bool TellAgain(JournalRecord record)
    {
        if (record is RestartRecord || !AskUpTo((record as EvaluationRecord)?.Trial ?? (record as InterjectionRecord)?.Asked ?? 0))
        {
            return false;
        }

        switch (record)
        {
            case AskRecord ask when ask.Trial <= Engine.Asked:
                return Engine.AskAgain(ask.Trial).SequenceEqual(ask.Point);
            case AskRecord ask:
                return AskUpTo(ask.Trial) && _point.SequenceEqual(ask.Point);
            case EvaluationRecord told when !Engine.WaitingPoint(told.Trial).SequenceEqual(told.Asked):
                return false;
            case EvaluationRecord told:
                Engine.Tell(told.Trial, told.Evaluation);
                break;
            case ObservationRecord observed:
                Engine.Observe(observed.Observation, observed.Imported, observed.Outdated, observed.Trial);
                break;
            case NoticeRecord:
                Engine.Notice();
                break;
            case TimeRecord time:
                Engine.SetTime(time.Time);
                break;
        }

        return true;
    }

    private bool AskUpTo(long trial)
    {
        while (Engine.Asked < trial)
        {
            if (!Engine.TryAsk(_point, out _))
            {
                return false;
            }
        }

        return true;
    }
}
