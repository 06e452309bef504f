using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack;

// What the caller tells goes to the journal and the engine, and the engine's events go to the journal and the handlers.
public sealed partial class Tracker
{
    private bool TryAsk(Span<double> point, out long id)
    {
        // A model has to know how long the run has paused.
        if (_engine.IsSequential && _engine.Available > 0 && ReadClock() is { } now)
        {
            SetTime(now);
        }

        long asked = _engine.Asked;
        if (!_engine.TryAsk(point, out id))
        {
            return false;
        }

        if (_journal is not null && _engine.AsksMatter)
        {
            RecordAsk(_journal, new AskRecord(Evaluations, id, point.ToArray()), isNew: id > asked);
        }

        return true;
    }

    /// <summary>A trial goes out only once the journal has it, or a resume would not know where the machine can stand.</summary>
    private void RecordAsk(RunJournal journal, AskRecord ask, bool isNew)
    {
        bool isLimited = Options.MaxStep is not null;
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
            _engine.OfferAgain(ask.Trial);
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
            _journal?.Record(new TimeRecord(Evaluations, seconds) { Asked = _engine.Asked });
        }

        return news;
    }

    private void Accept(long trialId, Evaluation evaluation, string? cause)
    {
        ReadOnlySpan<double> asked = _engine.CheckAnswer(trialId, evaluation);
        if (Options.Clock is not null)
        {
            evaluation = evaluation with { Time = evaluation.Time ?? ReadClock() };
        }

        // Its own round is gone, so the notice holds for the trials that are out now.
        if (evaluation.Changed && _engine.IsOvertaken(trialId))
        {
            Notice();
        }

        _journal?.RecordEvaluation(trialId, asked, evaluation, cause);
        _engine.Tell(trialId, evaluation);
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

        Observation observation = new(point.ToArray(), evaluation.Value)
        {
            Constraints = evaluation.Constraints,
            Time = evaluation.Time ?? ReadClock(),
        };
        late.Remember(trialId, point);
        Observe(new ObservationRecord(Evaluations, observation, Imported: false) { Trial = trialId, Outdated = outdated });
        return true;
    }

    private bool Observe(ObservationRecord record)
    {
        _journal?.Record(record with { Asked = _engine.Asked });
        return _engine.Observe(record.Observation, record.Imported, record.Outdated, record.Trial);
    }

    private void Notice()
    {
        _journal?.Record(new NoticeRecord(Evaluations) { Asked = _engine.Asked });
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
            EventHandler<OptimumEventArgs>? handlers = step.News switch
            {
                OptimumNews.Appeared => OptimumAppeared,
                OptimumNews.Moved => OptimumMoved,
                _ => OptimumVanished,
            };
            handlers?.Invoke(this, new OptimumEventArgs(step.Evaluations, step.Optimum));
        }
    }
}
