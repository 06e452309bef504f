using PeakTrack.Engine;
using PeakTrack.Journal;

namespace PeakTrack;

// What the caller tells goes to the journal and the engine, and the engine's events go to the journal and the handlers.
public sealed partial class Tracker
{
    /// <summary>Takes what comes with an ask. If any of it is refused, none is taken.</summary>
    private void TakeIn(AskOptions ask)
    {
        if (!ask.Probe && !Options.CanPause)
        {
            throw new InputException(Options.Live
                ? $"The algorithm {Text.Quote(Options.Algorithm.Name)} cannot pause, but {Text.Quote(new Model().Name)} can."
                : $"Only a live run can pause, and this run of {Text.Quote(Options.Algorithm.Name)} is not live.");
        }

        double[]? at = ask.At is null ? null : [.. ask.At];
        if (at is not null && Space.Flaw(at) is { } flaw)
        {
            throw new InputException($"The setting of 'at' {flaw}.");
        }

        double[]? context = ask.Context is null ? null : [.. ask.Context];
        CheckContext(context, "The ask");
        if (ask.Time is { } time)
        {
            SetTime(time);
        }

        if (at is not null)
        {
            _journal?.Record(new PositionRecord(Evaluations, at) { LastTrial = _engine.Trials.Asked });
            _engine.StandAt(at);
        }

        if (context is { Length: > 0 })
        {
            _journal?.Record(new ContextRecord(Evaluations, context) { LastTrial = _engine.Trials.Asked });
            _engine.Conditions.Say(context, _engine.Trials.Asked);
        }

        if (at is not null || ask.Time is not null || context is not null)
        {
            Deliver();
        }
    }

    /// <summary>The conditions may be left out, once they have been given.</summary>
    private void CheckContext(ReadOnlySpan<double> context, string what)
    {
        if (!context.IsEmpty)
        {
            Options.CheckContext(context, what);
        }
        else if (!_engine.Conditions.AreKnown)
        {
            string names = string.Join(", ", Options.Context.Select(condition => Text.Quote(condition.Name)));
            throw new InputException($"{what} needs a 'context' with {names}, as no conditions have been given yet.");
        }
    }

    /// <summary>The conditions of a question, with the latest in place of those that it leaves open.</summary>
    private double[] ContextOfQuestion(IReadOnlyList<double> context)
    {
        ArgumentNullException.ThrowIfNull(context);
        Options.CheckContext([.. context], "The question", isQuestion: true);
        return Fill(context, _engine.Conditions.Latest);
    }

    private static double[] Fill(IEnumerable<double> context, double[] others) =>
        [.. context.Zip(others, (reading, other) => double.IsNaN(reading) ? other : reading)];

    private Trial? TryAskTrial(AskOptions ask) =>
        TryAsk(ask) is { } trial ? new(trial.Id, [.. trial.Point], trial.IsProbe, Space) : null;

    private OpenTrial? TryAsk(AskOptions ask)
    {
        if (_engine.IsEnding && _engine.Available == 0)
        {
            return null;
        }

        // A model has to know how long the run has paused.
        if (_engine.ChoosesWhenAsked && ask.Time is null && _engine.Available > 0 && ReadClock() is { } now)
        {
            SetTime(now);
        }

        long asked = _engine.Trials.Asked;
        OpenTrial? trial = _engine.Ask(paused: !ask.Probe);
        if (trial is not null && _journal is not null && _engine.AsksMatter)
        {
            AskRecord record = new(Evaluations, trial.Id, [.. trial.Point]) { IsProbe = trial.IsProbe, IsPaused = !ask.Probe };
            RecordAsk(_journal, record, isNew: trial.Id > asked);
        }

        return trial;
    }

    /// <summary>A trial goes out only once the journal has it, or a resume would not know where the machine can be.</summary>
    private void RecordAsk(RunJournal journal, AskRecord ask, bool isNew)
    {
        if (isNew || _engine.OfferMatters(ask.IsPaused))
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

        if (Options.HasStepLimit)
        {
            journal.SyncSoon();
        }
    }

    private bool SetTime(double seconds)
    {
        if (!double.IsFinite(seconds))
        {
            throw new InputException($"The time must be finite, but is {Text.Of(seconds)}.");
        }

        bool news = _engine.SetTime(seconds);
        if (news)
        {
            _journal?.Record(new TimeRecord(Evaluations, seconds) { LastTrial = _engine.Trials.Asked });
        }

        return news;
    }

    /// <remarks>The asks of a <c>Run</c> have no conditions of their own, which could stand in for a missing reading.</remarks>
    private void Accept(long trialId, in Evaluation evaluation, string? cause, bool isOfRun = false)
    {
        OpenTrial trial = _engine.CheckAnswer(trialId, evaluation);
        Reading reading = new(evaluation, trialId, trial.Point);
        if (reading.Context is not null || double.IsFinite(reading.Value))
        {
            CheckContext(reading.Context, "The answer");
        }

        if (trial.Context.Length > 0 && !isOfRun)
        {
            reading.Context = Fill(reading.Context ?? trial.Context, trial.Context);
        }

        reading.Time ??= ReadClock();

        // Its own round is gone, so the notice holds for the trials that are out now.
        if (reading.Changed && trial.IsOvertaken)
        {
            Notice();
        }

        _metrics.Count(reading, trial.IsProbe);
        _journal?.RecordEvaluation(reading, trial.Point, cause, evaluation.Readings);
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
        CheckContext(evaluation.Context.Span, "The answer");
        bool outdated = late.IsOutdated(trialId, Changes);
        if (evaluation.Changed)
        {
            Notice();
        }

        Reading reading = new(evaluation, trialId, asked: []) { Changed = false };
        reading.Time ??= ReadClock();
        late.Remember(reading);
        Observe(new ObservationRecord(Evaluations, reading, Imported: false) { Outdated = outdated, Named = evaluation.Readings });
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
            _metrics.Count(news);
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
        else if (news is AlertEvent alert)
        {
            Alerted?.Invoke(this, new AlertEventArgs(alert.Evaluations, alert.Kind, alert.Message));
        }
        else if (news is OptimumEvent step)
        {
            EventHandler<OptimumEventArgs>? handlers = step.Kind switch
            {
                OptimumEventKind.Appeared => OptimumAppeared,
                OptimumEventKind.Moved => OptimumMoved,
                _ => OptimumVanished,
            };
            handlers?.Invoke(this, new OptimumEventArgs(step.Evaluations, step.Optimum with { Space = Space }));
        }
    }
}
