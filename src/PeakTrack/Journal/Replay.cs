using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>Tells an engine a journal's records again. It must ask for the same points as the journal holds.</summary>
internal sealed class Replay(RunEngine engine)
{
    public RunEngine Engine => engine;

    /// <summary>Whether the engine has left the journal's path.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>The latest change that the engine has seen, which a torn journal may lack.</summary>
    public ChangeEvent? LatestChange { get; private set; }

    /// <summary>The lowest budget under which a record can be replayed.</summary>
    public static long BudgetFor(JournalRecord record) => record switch
    {
        EvaluationRecord told => Math.Max(told.Evaluations, told.Reading.Trial),
        AskRecord ask => ask.Trial,
        _ => record.LastTrial,
    };

    public void Apply(JournalRecord record)
    {
        HasDiverged = HasDiverged || !TellAgain(record);
        while (Engine.Events.TryDequeue(out RunEvent? news))
        {
            LatestChange = news as ChangeEvent ?? LatestChange;
        }
    }

    private static bool IsAt(OpenTrial? trial, double[] point) => trial is not null && trial.Point.SequenceEqual(point);

    private bool TellAgain(JournalRecord record)
    {
        if (record is RestartRecord || !AskUpTo(record is EvaluationRecord answer ? answer.Reading.Trial : record.LastTrial))
        {
            return false;
        }

        switch (record)
        {
            case AskRecord ask when ask.Trial <= Engine.Trials.Asked:
                return IsAt(Engine.AskAgain(ask.Trial, ask.IsPaused), ask.Point);
            case AskRecord ask:
                return AskUpTo(ask.Trial - 1) && IsAt(Engine.Ask(ask.IsPaused), ask.Point);
            case EvaluationRecord told when !IsAt(Engine.Trials.Find(told.Reading.Trial), told.Asked):
                return false;
            case EvaluationRecord told:
                Engine.Tell(told.Reading);
                break;
            case ObservationRecord observed:
                Engine.Observe(observed.Reading, observed.Imported, observed.Outdated);
                break;
            case NoticeRecord:
                Engine.Notice();
                break;
            case PositionRecord position:
                Engine.StandAt(position.Point);
                break;
            case ContextRecord said:
                Engine.Conditions.Say(said.Context, said.LastTrial);
                break;
            case ImportedRecord:
                Engine.ReadRows();
                break;
            case TimeRecord time:
                Engine.SetTime(time.Time);
                break;
        }

        return true;
    }

    private bool AskUpTo(long trial)
    {
        while (Engine.Trials.Asked < trial)
        {
            if (Engine.Ask() is null)
            {
                return false;
            }
        }

        return true;
    }
}
