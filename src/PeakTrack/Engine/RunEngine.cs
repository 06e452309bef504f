namespace PeakTrack.Engine;

/// <summary>One run as a plain state machine: asks, readings, times and notices go in, and events come out.</summary>
internal sealed partial class RunEngine
{
    private readonly RunState _run;
    private readonly TrialBook _trials;
    private readonly EarlyStop _earlyStop;
    private ProposalSource _source;
    private StopReason? _stopReason;

    /// <param name="setup">The settings.</param>
    /// <param name="earlier">How far the run has come, if it is about to be handed over.</param>
    public RunEngine(RunSetup setup, RunCounts? earlier = null)
    {
        Inheritance inheritance = new(earlier is null ? setup.Options.StartingPoints(setup.Space) : []);
        _run = new RunState(setup, earlier, inheritance);
        _earlyStop = new(setup.Options, setup.Goal);
        (_trials, _source) = (_run.Trials, ProposalSource.Start(_run, inheritance.Starts));
    }

    public RunSetup Setup => _run.Setup;

    /// <inheritdoc cref="RunState.Events"/>
    public Queue<RunEvent> Events => _run.Events;

    /// <inheritdoc cref="RunState.AlgorithmAtWork"/>
    public Algorithm AlgorithmAtWork => _run.AlgorithmAtWork;

    public TrialBook Trials => _trials;

    public RunConditions Conditions => _run.Conditions;

    public long Evaluations => _run.Clock.Evaluations;

    public long Observations => _run.Observations;

    public long Changes => _run.Changes;

    public bool IsFinished => _run.IsFinished || (IsEnding && _trials.Asked == Evaluations);

    /// <summary>Whether the target or the patience forbids new trials. <see cref="Ask"/> ignores it, as a replay must.</summary>
    public bool IsEnding => _earlyStop.Reason is not null;

    /// <summary>How many trials can be handed out now.</summary>
    public int Available => (int)Math.Clamp(_trials.Offered + (IsEnding ? 0 : NewTrials), 0, TrackerOptions.MostAvailable);

    /// <inheritdoc cref="OptimaList.Published"/>
    public IEnumerable<Optimum> PublishedOptima => _run.Optima.Published;

    /// <inheritdoc cref="ProposalSource.ChoosesWhenAsked"/>
    public bool ChoosesWhenAsked => _source.ChoosesWhenAsked;

    /// <summary>Whether the run depends on the moments of its asks, so that a journal has to record them.</summary>
    public bool AsksMatter => ChoosesWhenAsked || Setup.Options.Async;

    /// <summary>Whether <see cref="ReadRows"/> has readings to pass on.</summary>
    public bool IsBehind => ChoosesWhenAsked && _source.IsBehind;

    private long NewTrials => Math.Min(_source.Available, _run.Budget - _trials.Asked);

    /// <summary>Says why no trial is available.</summary>
    public InvalidOperationException NoTrial() => new(_trials.Asked >= _run.Budget
        ? $"All {_run.Budget} evaluations of the budget have been asked for."
        : IsFinished ? $"The run has ended by its {Text.NameOf(_earlyStop.Reason!)}."
        : $"The next points depend on {_trials.Asked - Evaluations} unanswered trials: tell them or give them up first.");

    /// <summary>Hands out a trial, or gives null if none is available.</summary>
    /// <param name="paused">Whether the caller wants no experiment.</param>
    public OpenTrial? Ask(bool paused = false)
    {
        _stopReason = null;
        bool isNew = _trials.Offered == 0;
        if (isNew && NewTrials <= 0)
        {
            return null;
        }

        _run.Gate.RequirePassable();
        if (isNew && MaySwitch && Setup.Options.Async)
        {
            ReviewChoice();
        }

        return HandOut(isNew ? null : _trials.TakeOffer(), paused);
    }

    /// <summary>Repeats the handing out of a trial that was offered again; null if it is not out.</summary>
    public OpenTrial? AskAgain(long trialId, bool paused) => _trials.Find(trialId) is { } trial ? HandOut(trial, paused) : null;

    /// <summary>Whether handing a trial out again can alter the run, so that a journal has to record it.</summary>
    public bool OfferMatters(bool paused) => paused || !_run.Gate.IsOpen || Conditions.Latest.Length > 0;

    /// <inheritdoc cref="MachinePosition.StandAt"/>
    public void StandAt(double[] point) => _run.Machine.StandAt(point);

    /// <summary>After a replay without asks: any available trial may have gone out, so an answer to it is welcome.</summary>
    public void ExpectLateAnswers() => _trials.MayBeOutUpTo = AsksMatter ? 0 : _trials.Asked + NewTrials;

    /// <summary>Whether the trial is out, or may have gone out before a resume.</summary>
    public bool Awaits(long trialId) => MayBeOut(trialId) || _trials.Find(trialId) is not null;

    /// <summary>Refuses an answer that cannot be told, and otherwise gives its trial.</summary>
    public OpenTrial CheckAnswer(long trialId, in Evaluation evaluation)
    {
        while (MayBeOut(trialId))
        {
            _trials.Offer(HandOut(offered: null, paused: false).Id);
        }

        OpenTrial trial = _trials.Find(trialId) ?? throw _trials.NotOut(trialId);
        evaluation.Check(Setup.Space, Setup.Options.Constraints);
        return trial;
    }

    /// <summary>Takes the answer to a trial that is out.</summary>
    public void Tell(Reading reading) => Tell(ref reading);

    /// <summary>The same, but it alters the reading in place. Copying it would slow a cheap objective's run by a tenth.</summary>
    public void Tell(ref Reading reading)
    {
        OpenTrial trial = _trials.Close(reading.Trial, reading.ScoreFor(Setup.Goal));
        _run.Machine.Tell(reading, Setup.Options.RoundSize);
        Conditions.Compare(reading, trial);
        if (!reading.Constraints.IsEmpty)
        {
            _run.Breaches = _run.Breaches.With(reading.Constraints.Span);
        }

        double? stamp = reading.Time;
        bool isTimed = stamp is not null || _run.Clock.HasSeconds;
        reading.Time = _run.Clock.DateAnswer(reading.Trial, stamp, isTimed ? _source.WaitOf(trial) : default);
        if (isTimed)
        {
            WarnOfClock();
        }

        if (reading.Point != trial.Point && !reading.Point.SequenceEqual(trial.Point))
        {
            // A value from outside the bounds says nothing about any point within them.
            double[]? applied = Setup.Space.Admit(reading.Point);
            (reading.Point, reading.Value) = applied is null ? (trial.Point, double.NaN) : (applied, reading.Value);
        }

        Remember(reading, Changes);
        bool isOvertaken = trial.IsOvertaken;
        _source.Tell(reading, stamp, isOvertaken);

        // Only the end of a round comes at the same moment for any order of asks and tells, and so in a replay.
        if (MaySwitch && !Setup.Options.Async && !isOvertaken && _source.IsBetweenRounds && !_run.IsFinished)
        {
            ReviewChoice();
        }

        if (_earlyStop.IsWanted)
        {
            ConsiderStopping(reading);
        }
    }

    /// <summary>Asks, evaluates and tells at least one point and at most <paramref name="most"/>.</summary>
    public void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        // The quick way goes round the gate and keeps no readings.
        most = Math.Min(most, _run.Budget - _trials.Asked);
        bool isDone = _run.Gate.IsOpen && ReadingsNeeded == 0 && !_earlyStop.IsWanted && _source.TryAdvance(objective, most);
        if (!isDone && most > 0 && Ask() is { } trial)
        {
            Tell(new Reading(trial.Id, trial.Point, objective(trial.Point)));
        }
    }

    /// <summary>Takes a reading that answers no trial that is out, and returns whether it is used.</summary>
    /// <param name="reading">The reading.</param>
    /// <param name="imported">Whether it is a row of a table.</param>
    /// <param name="outdated">Whether a change has overtaken it.</param>
    public bool Observe(in Reading reading, bool imported, bool outdated)
    {
        _run.Observations++;
        if (!imported)
        {
            _run.Machine.Observe(reading, _trials.Asked, Setup.Space);
        }

        Reading? recalled = outdated ? null : Recall(reading, Date(reading, Evaluations, imported), Changes);
        WarnOfClock();
        if (recalled is not { } used)
        {
            return false;
        }

        // An old observation says nothing about the present conditions.
        Conditions.Observe(used, isPast: imported || used.Time < Clock.Now, _trials.Asked);
        _source.Observe(used);
        _run.Best.ConsiderUnasked(used);
        if (!imported)
        {
            CatchUp();
        }

        return true;
    }

    /// <summary>With conditions only the model can name optima, so it reads its data without waiting for a trial.</summary>
    public void CatchUp()
    {
        if (Conditions.Exist)
        {
            ReadRows();
        }
    }

    /// <inheritdoc cref="ProposalSource.CatchUp"/>
    public void ReadRows() => _source.CatchUp();

    /// <summary>Takes the caller's time, and returns whether it is news.</summary>
    public bool SetTime(double seconds)
    {
        bool news = _run.Clock.Tell(seconds);
        if (news)
        {
            WarnOfClock();
            _source.SeeTime();
        }

        return news;
    }

    /// <inheritdoc cref="ProposalSource.Notice"/>
    public void Notice() => _source.Notice();

    /// <summary>Ends a run early, and gives the optima found since the latest survey their ids.</summary>
    public void Stop(StopReason reason)
    {
        _stopReason = reason;
        _source.SurveyOutOfTurn();
    }

    /// <summary>The one way out for every trial.</summary>
    /// <param name="offered">A trial that is offered again; null for a new one.</param>
    /// <param name="paused">Whether the caller wants no experiment.</param>
    private OpenTrial HandOut(OpenTrial? offered, bool paused)
    {
        while (!_run.Gate.IsOpen && _run.Machine.DropOverdue() is { } overdue)
        {
            _run.Alert(AlertKind.Overdue, $"Trial {overdue} is still out after {MachinePosition.Patience} later ones, "
                + "and the step limit no longer covers it. If it has not been run, give it up.");
        }

        if (offered is not null)
        {
            _source.Reconsider(offered, paused);
        }
        else
        {
            _earlyStop.GoOn();
        }

        OpenTrial trial = offered ?? _source.Propose(paused);
        _run.Gate.Pass(trial.Point, before: []);
        Conditions.HandOut(trial);

        // Only an ask that the journal records may move the machine, or a replay would lose track of it.
        if (AsksMatter && (offered is null || OfferMatters(paused)))
        {
            _run.Machine.HandOut(trial.Id, trial.Point, keepsOthers: !_run.Gate.IsOpen);
        }

        return trial;
    }

    /// <summary>Only between rounds, so that the number of workers cannot matter.</summary>
    private void ConsiderStopping(in Reading reading)
    {
        _earlyStop.Add(reading);
        if ((Setup.Options.Async || _source.IsBetweenRounds) && _earlyStop.IsDue(Evaluations))
        {
            _earlyStop.Look(GetResult().Best, Evaluations);
        }

        if (IsEnding && IsFinished)
        {
            _source.SurveyOutOfTurn();
        }
    }

    private void WarnOfClock() => _run.Alert(AlertKind.Clock, _run.Clock.TakeWarning());

    private bool MayBeOut(long trialId) => trialId > _trials.Asked && NewTrials > 0 && trialId <= _trials.MayBeOutUpTo;
}
