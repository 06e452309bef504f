using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Deals the trials of an optimizer that yields batches. It hands out the points of one round, takes their values in any order,
/// and then steps the optimizer to the next round.
/// </summary>
internal sealed class RoundDealer : IDealer
{
    private readonly RunState _run;
    private readonly Findings _findings;
    private readonly Round _round;
    private readonly LooseTrials _loose = new();
    private readonly SpareTrials? _spares;
    private readonly Opening _opening;
    private Driver _driver;
    private bool _reactionDue;
    private long _mayBeOutUpTo;

    public RoundDealer(RunState run, Optimizer optimizer)
    {
        (_run, _findings, _opening, Asked) = (run, run.Findings, new Opening(run), run.Origin.Evaluations);
        _round = new Round(run.Setup.Space.Dimension);
        _spares = run.Setup.Options.Async ? new SpareTrials(run) : null;
        _driver = _opening.Begin(optimizer);
        Open(_driver.Next(0));
    }

    public IReporter Reporter => _driver;

    public long Asked { get; private set; }

    public long Available
    {
        get
        {
            UpdateOpening();
            return _loose.Offered + (_spares is null ? NotAsked : _run.Budget - Asked);
        }
    }

    private int NotAsked => (int)Math.Min(_round.Count - _round.Asked, _run.Budget - Asked);

    public bool TryAsk(Span<double> point, out long id)
    {
        EndOpening();
        if (!_loose.TryTakeOffer(out id))
        {
            if (NotAsked > 0)
            {
                _round.Asked++;
            }
            else if (_spares is not null && Asked < _run.Budget)
            {
                _spares.Add(Asked + 1, _round);
            }
            else
            {
                return false;
            }

            id = ++Asked;
        }

        WaitingPoint(id).CopyTo(point);
        return true;
    }

    public ReadOnlySpan<double> WaitingPoint(long trialId) => _round.IsWaiting(trialId - _round.FirstId)
        ? _round.Point((int)(trialId - _round.FirstId))
        : _loose.OvertakenPoint(trialId) ?? _spares?.Find(trialId)?.Point;

    public bool IsOvertaken(long trialId) =>
        _loose.OvertakenPoint(trialId) is not null || _spares?.Find(trialId)?.Changes < _findings.Changes;

    /// <summary>After a replay: any trial of the round may have gone out unrecorded, so an answer to it is welcome.</summary>
    public void ExpectLateAnswers()
    {
        UpdateOpening();
        _mayBeOutUpTo = Asked + NotAsked;
    }

    /// <summary>Whether the trial may have gone out before a resume, though it has not since.</summary>
    public bool MayBeOut(long trialId)
    {
        UpdateOpening();
        return trialId > Asked && trialId <= _mayBeOutUpTo;
    }

    /// <summary>Counts a trial that <see cref="MayBeOut"/> as out, and offers those before it.</summary>
    public void Presume(long trialId)
    {
        while (MayBeOut(trialId) && NotAsked > 0)
        {
            EndOpening();
            _round.Asked++;
            _loose.Offer(++Asked);
        }
    }

    public void Tell(long trialId, in Evaluation evaluation)
    {
        bool overtaken = _loose.Settle(trialId);
        if (_spares?.Settle(trialId) is { } spare)
        {
            TellSpare(_spares, spare, trialId, evaluation);
        }
        else if (overtaken)
        {
            Count(trialId, evaluation);
        }
        else
        {
            Record((int)(trialId - _round.FirstId), trialId, evaluation);
        }

        AfterTelling();
    }

    /// <summary>Asks, evaluates and tells up to <paramref name="most"/> points of the round, without allocating.</summary>
    public void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        EndOpening();
        (RunState run, Round round, double sign) = (_run, _round, Score.Sign(_run.Setup.Goal));
        for (long left = Math.Min(most, NotAsked); left > 0; left--)
        {
            double value = objective(round.Point(round.Asked));
            double score = Score.Of(sign * value);
            run.Count(score);
            round.Record(round.Asked++, value, score);
            Asked++;
        }

        AfterTelling();
    }

    public void Pass(Measurement measured) => _opening.Pass(measured, _driver.Optimizer);

    /// <inheritdoc cref="Opening.Outdate"/>
    public void SeeTime() => _opening.Outdate();

    public void Notice()
    {
        EndOpening();
        (_reactionDue, _round.FirstCurrent, _round.CarriesNotice) = (true, _round.Asked, false);
        _findings.SeeChange(_driver, announced: true);
        if (_driver.CanReact)
        {
            foreach (long id in _round.WaitingIds)
            {
                _loose.Overtake(id, WaitingPoint(id).ToArray());
            }

            OpenNextRound();
        }
    }

    public void OfferWaitingTrialsAgain() => _loose.OfferAll(_round.WaitingIds.Concat(_spares?.Ids ?? []));

    public void OfferAgain(long trialId) => _loose.Offer(trialId);

    public BestPoint ReadBest() => _findings.CopyBest(_round);

    private (double Score, double Time) Count(long trialId, in Evaluation evaluation)
    {
        double score = Score.Of(_run.Setup.Goal, evaluation), time = _run.Clock.Stamp(trialId, evaluation.Time);
        _run.Count(score);
        return (score, time);
    }

    private void Record(int index, long trialId, in Evaluation evaluation)
    {
        (double score, double time) = Count(trialId, evaluation);
        if (!evaluation.AppliedPoint.IsEmpty)
        {
            // A value from outside the bounds says nothing about any point within them.
            double[]? applied = _run.Setup.Space.Admit(evaluation.AppliedPoint.Span);
            score = applied is null ? Score.Failed : score;
            _round.Displace(index, applied ?? _round.Point(index), _run.Map);
        }

        _round.Record(index, evaluation.Value, score);
        _round.Batch.SetDetails(
            index, Score.Objective(_run.Setup.Goal, evaluation.Value, score), evaluation.Constraints.Span, time);
        if (evaluation.Changed)
        {
            _findings.OutdateBest();
            (_round.FirstCurrent, _round.CarriesNotice) = (Math.Max(_round.FirstCurrent, index), true);
        }
    }

    private void TellSpare(SpareTrials spares, SpareTrials.Spare spare, long trialId, in Evaluation evaluation)
    {
        if (spare.Original is { } original && _round.IsWaiting(original - _round.FirstId))
        {
            int index = (int)(original - _round.FirstId);
            spares.Adopt(original, spare.Point, index < _round.FirstCurrent ? _findings.Changes - 1 : spare.Changes);
            Record(index, trialId, evaluation);
            return;
        }

        Measurement measured = _run.Measure(trialId, spare.Point, evaluation);
        bool precedesNotice = _round.CarriesNotice && trialId < _round.FirstId && !evaluation.Changed;
        if (spare.Changes == _findings.Changes && !precedesNotice)
        {
            if (evaluation.Changed)
            {
                Notice();
            }

            Pass(measured);
            _findings.Consider(measured);
        }
    }

    private void UpdateOpening()
    {
        if (_opening.IsOutdated)
        {
            _driver = _opening.Begin(_run.CreateOptimizer());
            Open(_driver.Next(0));
        }
    }

    private void EndOpening()
    {
        if (!_opening.IsOver)
        {
            UpdateOpening();
            _opening.End();
        }
    }

    private void AfterTelling()
    {
        // Notices that come with values wait for the whole round, so that the order of the tells cannot matter.
        bool complete = _round.Told == _round.Count;
        if (_round.CarriesNotice && (complete || _run.IsFinished))
        {
            (_reactionDue, _round.CarriesNotice) = (true, false);
            _findings.SeeChange(_driver, announced: true);
        }

        if (complete)
        {
            OpenNextRound();
        }

        if (_run.IsFinished)
        {
            _findings.Survey(_driver);
        }
    }

    private void OpenNextRound()
    {
        _findings.Consider(_round);
        Batch next;
        if (_reactionDue && _driver.CanReact)
        {
            next = React();
        }
        else
        {
            _round.Scores.CopyTo(_round.Batch.Values);
            next = _driver.Next(_round.Count);
        }

        while (next == Batch.ChangeDetected)
        {
            if (!_reactionDue)
            {
                _findings.SeeDetectedChange(_driver, _round);
            }

            next = React();
        }

        Open(next);
        _findings.SurveyIfDue(_driver);
    }

    private void Open(Batch batch)
    {
        _mayBeOutUpTo = 0;
        _spares?.BeginRound();
        _round.Open(batch, firstId: Asked + 1, _run.Map);
        batch.AwaitValues(_run.Setup.Options.Constraints, _run.Clock.TickOf(_round.FirstId));
    }

    private Batch React()
    {
        _reactionDue = false;
        _driver.React();
        return _driver.Next(0);
    }
}
