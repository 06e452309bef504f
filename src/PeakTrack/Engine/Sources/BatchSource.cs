using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Adapts an optimizer that yields batches. It proposes the points of one round, takes their values in any order, and then steps
/// the optimizer to the next round. Until the first trial is out, whatever becomes known has the optimizer begin anew.
/// </summary>
internal sealed class BatchSource : ProposalSource
{
    private readonly IReadOnlyList<Optimum> _starts;
    private readonly Round _round;
    private readonly SpareTrials? _spares;
    private BatchIterator _batches;
    private bool _isUnderWay, _mustBeginAnew, _reactionDue;
    private double _roundOpenedAt;

    public BatchSource(RunState run, Optimizer optimizer, IReadOnlyList<Optimum> starts)
        : base(run)
    {
        (_starts, _round) = (starts, new Round(run.Setup.Space.Dimension));
        _spares = run.Setup.Options.Async ? new SpareTrials(run) : null;

        // Only now is it known that the algorithm needs the rules as constraints.
        _batches = Begin(run.Map.Rules is { } rules ? run.CreateOptimizer(rules.Walls) : optimizer);
    }

    public override long Available
    {
        get
        {
            BeginAnewIfDue();
            return _spares is null ? _round.Count - _round.Asked : long.MaxValue;
        }
    }

    public override bool IsBetweenRounds => _round.Asked == 0;

    protected override Optimizer Optimizer => _batches.Optimizer;

    protected override BoxRules? RulesAsConstraints => Run.Map.Rules;

    protected override bool HasStarted => _batches.HasStarted;

    public override OpenTrial Propose(bool paused)
    {
        GetUnderWay();
        bool isSpare = _round.Asked == _round.Count;
        return Run.Trials.Open(_spares is not null && isSpare ? _spares.Propose(_round) : _round.Point(_round.Asked++));
    }

    /// <summary>The journal does not record the asks within a round, so only the round's start is known.</summary>
    public override Wait WaitOf(OpenTrial trial) =>
        _spares is not null ? base.WaitOf(trial)
        : trial.Id < _round.FirstId ? Wait.Unknown
        : new(_roundOpenedAt, _round.Count);

    public override void Tell(in Reading reading, double? stamp, bool isOvertaken)
    {
        long original = _spares?.Tell(reading.Trial) ?? 0;
        if (_round.IsWaiting(reading.Trial))
        {
            Record(_round.IndexOf(reading.Trial), reading);
        }
        else if (_round.IsWaiting(original))
        {
            // The copy answers for the round, and the original becomes a spare.
            if (isOvertaken || _round.IndexOf(original) < _round.FirstCurrent)
            {
                Run.Trials.Overtake(Run.Trials.Find(original)!);
            }

            Record(_round.IndexOf(original), reading);
        }
        else if (!isOvertaken)
        {
            TellSpare(reading);
        }

        AfterTelling();
    }

    /// <remarks>The laboratory's hot path, which must not allocate.</remarks>
    public override bool TryAdvance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        if (RulesAsConstraints is not null)
        {
            return false;
        }

        GetUnderWay();
        (TrialBook trials, Round round, double sign) = (Run.Trials, _round, Score.Sign(Run.Setup.Goal));
        for (long left = Math.Min(most, round.Count - round.Asked); left > 0; left--)
        {
            double value = objective(round.Point(round.Asked));
            double score = Score.Of(sign * value);
            trials.OpenAndClose(score);
            round.Record(round.Asked++, value, score);
        }

        AfterTelling();
        return true;
    }

    public override void Observe(in Reading reading)
    {
        AddUnread(reading);
        _mustBeginAnew = !_isUnderWay;
        if (_isUnderWay)
        {
            Optimizer.TakeObservations(Unread);
            Unread.Clear();
        }
    }

    public override void SeeTime() => _mustBeginAnew = !_isUnderWay;

    public override void Notice()
    {
        GetUnderWay();
        (_reactionDue, _round.FirstCurrent, _round.CarriesNotice) = (true, _round.Asked, false);
        SeeChange(announced: true);
        if (_batches.CanReact)
        {
            Run.Trials.OvertakeBefore(long.MaxValue);
            OpenNextRound();
        }
    }

    public override BestPoint ReadBest() => Run.Best.Read(_round);

    /// <summary>The round's own trials are spared, as a start or a reaction needs their values.</summary>
    protected override void SeeChange(bool announced)
    {
        base.SeeChange(announced);
        foreach (OpenTrial trial in Run.Trials.Out)
        {
            if (!_round.IsWaiting(trial.Id))
            {
                Run.Trials.Overtake(trial);
            }
        }
    }

    private BatchIterator Begin(Optimizer optimizer)
    {
        if (Unread.Count > 0)
        {
            optimizer.TakeObservations(Unread);
        }

        Batch guesses = new(Run.Map.Dimension);
        foreach (Optimum start in _starts)
        {
            Run.Map.Pin([.. start.Point], guesses.Add());
        }

        BatchIterator batches = new(optimizer, guesses);
        Open(batches.Next(0));
        return batches;
    }

    private void BeginAnewIfDue()
    {
        if (_mustBeginAnew)
        {
            _mustBeginAnew = false;
            _batches = Begin(Run.CreateOptimizer(RulesAsConstraints?.Walls ?? 0));
        }
    }

    private void GetUnderWay()
    {
        if (!_isUnderWay)
        {
            BeginAnewIfDue();
            (_isUnderWay, Unread) = (true, new(Run.Map.Dimension));
        }
    }

    private void Record(int index, in Reading reading)
    {
        _round.Displace(index, reading.Point, Run.Map);
        _round.Record(index, reading.Value, Describe(_round.Batch, index, reading));
        if (reading.Changed)
        {
            Run.Best.Outdate();
            (_round.FirstCurrent, _round.CarriesNotice) = (Math.Max(_round.FirstCurrent, index), true);
        }
    }

    private void TellSpare(in Reading reading)
    {
        if (reading.Changed)
        {
            Notice();
        }
        else if (_round.CarriesNotice && reading.Trial < _round.FirstId)
        {
            // It went out before a change that the round has been told of.
            return;
        }

        Observe(reading);
        Run.Consider(reading);
    }

    private void AfterTelling()
    {
        // Notices that come with values wait for the whole round, so that the order of the tells cannot matter.
        bool complete = _round.Told == _round.Count;
        if (_round.CarriesNotice && (complete || Run.IsFinished))
        {
            (_reactionDue, _round.CarriesNotice) = (true, false);
            SeeChange(announced: true);
        }

        if (complete)
        {
            OpenNextRound();
        }

        if (Run.IsFinished)
        {
            Survey();
        }
    }

    private void OpenNextRound()
    {
        Run.Consider(_round);
        Batch next;
        if (_reactionDue && _batches.CanReact)
        {
            next = React();
        }
        else
        {
            PassScores(_round.Batch);
            next = _batches.Next(_round.Count);
        }

        while (next == Batch.ChangeDetected)
        {
            if (!_reactionDue)
            {
                SeeChange(announced: false);
                Run.Best.ConsiderLastOf(_round);
            }

            next = React();
        }

        Open(next);
        SurveyIfDue();
    }

    /// <summary>
    /// A point that broke a rule was measured elsewhere. That counts for the run, but the optimizer must keep off.
    /// </summary>
    private void PassScores(Batch batch)
    {
        _round.Scores.CopyTo(batch.Values);
        for (int i = 0; RulesAsConstraints is not null && i < batch.Count; i++)
        {
            double violation = Score.Violation(batch.Constraints(i));
            batch.Values[i] = violation > 0 ? Score.Of(batch.Objective(i), violation) : batch.Values[i];
        }
    }

    private void Open(Batch batch)
    {
        (Run.Trials.MayBeOutUpTo, _roundOpenedAt) = (0, Run.Clock.Seconds);
        _spares?.BeginRound();
        _round.Open(batch, firstId: Run.Trials.Asked + 1, Run.Map);
        batch.AwaitValues(Constraints, Run.Clock.TickOf(_round.FirstId));
    }

    private Batch React()
    {
        _reactionDue = false;
        _batches.React();
        return _batches.Next(0);
    }
}
