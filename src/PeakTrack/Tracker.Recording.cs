using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack;

// What the caller tells goes to the journal and the engine, and the engine's events go to the journal and the handlers.
public sealed partial class Tracker
{
    private OpenTrial? TryAsk()
    {
        // A model has to know how long the run has paused.
        if (_engine.ChoosesWhenAsked && _engine.Available > 0 && ReadClock() is { } now)
        {
            SetTime(now);
        }

        long asked = _engine.Trials.Asked;
        OpenTrial? trial = _engine.Ask();
        if (trial is not null && _journal is not null && _engine.AsksMatter)
        {
            RecordAsk(_journal, new AskRecord(Evaluations, trial.Id, [.. trial.Point]), isNew: trial.Id > asked);
        }

        return trial;
    }

    /// <summary>A trial goes out only once the journal has it, or a resume would not know where the machine can be.</summary>
    private void RecordAsk(RunJournal journal, AskRecord ask, bool isNew)
    {
        bool isLimited = Options.HasStepLimit;
        if (isNew || isLimited)
        {
            journal.Record(ask);
        }

        try
        {
            CollectEvents();
            journal.Commit();
        }
        catch (IOException)
        {
            _engine.Trials.Offer(ask.Trial);
            throw;
        }

        if (isLimited)
        {
            journal.SyncSoon();
        }
    }

    private bool SetTime(double seconds)
    {
        bool news = _engine.SetTime(seconds);
        if (news)
        {
            _journal?.Record(new TimeRecord(Evaluations, seconds) { LastTrial = _engine.Trials.Asked });
        }

        return news;
    }

    private void Accept(long trialId, in Evaluation evaluation, string? cause)
    {
        OpenTrial trial = _engine.CheckAnswer(trialId, evaluation);
        Reading reading = new(evaluation, trialId, trial.Point);
        reading.Time ??= ReadClock();

        // Its own round is gone, so the notice holds for the trials that are out now.
        if (reading.Changed && trial.IsOvertaken)
        {
            Notice();
        }

        _journal?.RecordEvaluation(reading, trial.Point, cause);
        _engine.Tell(ref reading);
        CollectEvents();
        _journal?.RecordCheckpointIfDue(_engine);
    }

    /// <summary>Keeps the answer to a trial that a resume has forgotten as an observation, if it names its point.</summary>
    private bool TryKeepLate(long trialId, Evaluation evaluation)
    {
        ReadOnlySpan<double> point = evaluation.AppliedPoint.Span;
        if (point.IsEmpty || _journal?.LateAnswers is not { } late || _engine.Awaits(trialId) || !late.IsNew(trialId, point))
        {
            return false;
        }

        evaluation.Check(Space, Options.Constraints);
        bool outdated = late.IsOutdated(trialId, Changes);
        if (evaluation.Changed)
        {
            Notice();
        }

        Reading reading = new(evaluation, trialId, asked: []) { Changed = false };
        reading.Time ??= ReadClock();
        late.Remember(reading);
        Observe(new ObservationRecord(Evaluations, reading, Imported: false) { Outdated = outdated });
        return true;
    }

    private bool Observe(ObservationRecord record)
    {
        _journal?.Record(record with { LastTrial = _engine.Trials.Asked });
        return _engine.Observe(record.Reading, record.Imported, record.Outdated);
    }

    private void Notice()
    {
        _journal?.Record(new NoticeRecord(Evaluations) { LastTrial = _engine.Trials.Asked });
        _engine.Notice();
        CollectEvents();
    }

    private double? ReadClock() =>
        Options.Clock is { } clock ? (clock.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalSeconds : null;

    /// <summary>Events wait until the call that caused them is done, so a handler may call the tracker, or throw.</summary>
    private void Deliver()
    {
        CollectEvents();
        _journal?.Commit();
        while (_undelivered.TryDequeue(out RunEvent? news))
        {
            Raise(news);
        }
    }

    private void CollectEvents()
    {
        while (_engine.Events.TryDequeue(out RunEvent? news))
        {
            _journal?.Record(news);
            _undelivered.Enqueue(news);
        }
    }

    private void Raise(RunEvent news)
    {
        if (news is ChangeEvent change)
        {
            ChangeSeen?.Invoke(this, new ChangeEventArgs(change.Evaluations, change.Announced));
        }
        else if (news is OptimumEvent step)
        {
            EventHandler<OptimumEventArgs>? handlers = step.Kind switch
            {
                OptimumEventKind.Appeared => OptimumAppeared,
                OptimumEventKind.Moved => OptimumMoved,
                _ => OptimumVanished,
            };
            handlers?.Invoke(this, new OptimumEventArgs(step.Evaluations, step.Optimum));
        }
    }
}
