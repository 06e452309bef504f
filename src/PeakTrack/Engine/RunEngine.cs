using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// One run as a plain state machine: asks, tells, observations, times and notices go in, and events come out. It hands out
/// the points of one round, takes their values in any order, and then steps the optimizer to the next round.
/// </summary>
internal sealed class RunEngine
{
    private readonly Origin _origin;
    private readonly long _budget;
    private readonly BoxMap _map;
    private readonly RunClock _clock = new();
    private readonly Round _round;
    private readonly LooseTrials _loose = new();
    private readonly Opening _opening;
    private readonly Findings _findings;
    private Driver _driver;
    private bool _reactionDue;
    private long _mayBeOutUpTo;
    private StopReason? _stopReason;

    public RunEngine(RunSetup setup, Origin? origin = null)
    {
        origin ??= new Origin(setup.Options.StartingPoints(setup.Space));
        (Setup, _origin, _budget) = (setup, origin, setup.Options.Budget ?? long.MaxValue);
        (Evaluations, Failures, Observations) = (origin.Evaluations, origin.Failures, origin.Observations);
        _map = new BoxMap(setup.Space);
        _round = new Round(setup.Space.Dimension, firstId: Evaluations + 1);
        _findings = new Findings(setup, origin, _map, _clock);
        _opening = new Opening(setup, origin, _map, _clock);
        _driver = _opening.Begin();
        Open(_driver.Next(0));
    }

    public RunSetup Setup { get; }

    /// <inheritdoc cref="Findings.Events"/>
    public Queue<RunEvent> Events => _findings.Events;

    public long Evaluations { get => _clock.Evaluations; private set => _clock.Evaluations = value; }

    public long Failures { get; private set; }

    public long Observations { get; private set; }

    public long Changes => _findings.Changes;

    public bool IsFinished => Evaluations >= _budget;

    /// <summary>The highest trial id handed out.</summary>
    public long Asked => _round.LastAsked;

    public int Available
    {
        get
        {
            UpdateOpening();
            return _loose.Offered + NotAsked;
        }
    }

    /// <inheritdoc cref="OptimaView.Published"/>
    public IEnumerable<Optimum> PublishedOptima => _findings.Published;

    private int NotAsked => (int)Math.Min(_round.Count - _round.Asked, _budget - Asked);

    public Trial Ask()
    {
        double[] point = new double[Setup.Space.Dimension];
        return TryAsk(point, out long id) ? new Trial(id, point) : throw new InvalidOperationException(Asked >= _budget
            ? $"All {_budget} evaluations of the budget have been asked for."
            : $"The next points depend on {_round.Asked - _round.Told} unanswered trials: tell them or give them up first.");
    }

    /// <summary>Asks without allocating.</summary>
    public bool TryAsk(Span<double> point, out long id)
    {
        EndOpening();
        _stopReason = null;
        if (!_loose.TryTakeOffer(out id))
        {
            if (NotAsked <= 0)
            {
                return false;
            }

            id = _round.FirstId + _round.Asked++;
        }

        WaitingPoint(id).CopyTo(point);
        return true;
    }

    /// <summary>Whether the trial is out, or may have gone out before a resume.</summary>
    public bool Awaits(long trialId)
    {
        UpdateOpening();
        return !WaitingPoint(trialId).IsEmpty || (trialId > Asked && trialId <= _mayBeOutUpTo);
    }

    /// <summary>Whether the trial's round was dropped for a change while it was out.</summary>
    public bool IsOvertaken(long trialId) => !_loose.OvertakenPoint(trialId).IsEmpty;

    /// <summary>Refuses an answer that cannot be told, and otherwise gives the point that was asked for.</summary>
    public ReadOnlySpan<double> CheckAnswer(long trialId, in Evaluation evaluation)
    {
        UpdateOpening();
        while (trialId > Asked && trialId <= _mayBeOutUpTo && NotAsked > 0)
        {
            EndOpening();
            _loose.Offer(_round.FirstId + _round.Asked++);
        }

        ReadOnlySpan<double> point = WaitingPoint(trialId);
        if (point.IsEmpty)
        {
            throw NotWaiting(trialId);
        }

        evaluation.Check(Setup.Space, Setup.Options.Constraints);
        return point;
    }

    /// <summary>Takes an answer that has passed <see cref="CheckAnswer"/>.</summary>
    public void Tell(long trialId, in Evaluation evaluation)
    {
        double score = Score.Of(Setup.Goal, evaluation), time = _clock.Stamp(trialId, evaluation.Time);
        Count(score);
        if (!_loose.Settle(trialId))
        {
            int index = (int)(trialId - _round.FirstId);
            if (!evaluation.AppliedPoint.IsEmpty)
            {
                // A value from outside the bounds says nothing about any point within them.
                double[]? applied = Setup.Space.Admit(evaluation.AppliedPoint.Span);
                score = applied is null ? Score.Failed : score;
                _round.Displace(index, applied ?? _round.Point(index), _map);
            }

            _round.Record(index, evaluation.Value, score);
            _round.Batch.SetDetails(index, Score.Objective(Setup.Goal, evaluation.Value, score), evaluation.Constraints.Span, time);
            if (evaluation.Changed)
            {
                _findings.OutdateBest();
                (_round.FirstCurrent, _round.CarriesNotice) = (Math.Max(_round.FirstCurrent, index), true);
            }
        }

        AfterTelling();
    }

    /// <summary>Asks, evaluates and tells up to <paramref name="most"/> points of the round, without allocating.</summary>
    public void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        EndOpening();
        (Round round, double sign) = (_round, Score.Sign(Setup.Goal));
        for (long left = Math.Min(most, NotAsked); left > 0; left--)
        {
            double value = objective(round.Point(round.Asked));
            double score = Score.Of(sign * value);
            Count(score);
            round.Record(round.Asked++, value, score);
        }

        AfterTelling();
    }

    /// <summary>Takes a measurement that was not asked for, and returns whether it is used.</summary>
    public bool Observe(Observation observation, bool imported, bool outdated)
    {
        Observations++;
        return !outdated && Recall(observation, Evaluations, imported, isCurrent: true);
    }

    /// <summary>Takes a measurement that the origin has counted already.</summary>
    /// <param name="observation">The measurement.</param>
    /// <param name="tick">Its time if it has none.</param>
    /// <param name="imported">Whether it is a row of a table, which does not say what time it is now.</param>
    /// <param name="isCurrent">Whether it can be the best point.</param>
    public bool Recall(Observation observation, long tick, bool imported, bool isCurrent)
    {
        if (imported && observation.Time is { } past)
        {
            _clock.ComeAfter(past);
        }

        double time = imported ? observation.Time ?? _clock.Now : _clock.Stamp(tick, observation.Time);
        if (!Setup.Space.Contains(observation.Point, "An observation"))
        {
            return false;
        }

        _opening.Pass(observation, time, _driver.Optimizer);
        if (isCurrent)
        {
            _findings.ConsiderUnasked(observation);
        }

        return true;
    }

    /// <summary>Takes the caller's time, and returns whether it is news.</summary>
    public bool SetTime(double seconds)
    {
        bool news = _clock.Tell(seconds);
        if (news)
        {
            _opening.Outdate();
        }

        return news;
    }

    /// <summary>Takes the caller's word that the function has just changed.</summary>
    public void Notice()
    {
        EndOpening();
        (_reactionDue, _round.FirstCurrent, _round.CarriesNotice) = (true, _round.Asked, false);
        _findings.SeeAnnouncedChange(_driver);
        if (_driver.CanReact)
        {
            _loose.Overtake(_round);
            OpenNextRound();
        }
    }

    /// <summary>Has the trials that are out handed out again, since whoever held them is gone.</summary>
    public void OfferWaitingTrialsAgain() => _loose.OfferAll(_round);

    /// <summary>After a replay: any trial of the round may have gone out unrecorded, so an answer to it is welcome.</summary>
    public void ExpectLateAnswers()
    {
        UpdateOpening();
        _mayBeOutUpTo = Asked + NotAsked;
    }

    /// <summary>Ends a run early, and gives the optima found since the latest survey their ids.</summary>
    public void Stop(StopReason reason)
    {
        _stopReason = reason;
        _findings.SurveyOutOfTurn(_driver);
    }

    public TrackerResult GetResult()
    {
        (List<Optimum> optima, Optimum? best, Optimum? closest) = _findings.Read(_driver, _round);
        return new TrackerResult
        {
            Algorithm = Setup.Options.Algorithm.Name,
            Seed = Setup.Seed,
            Evaluations = Evaluations,
            Failures = Failures,
            Observations = Observations,
            Changes = Changes,
            StopReason = IsFinished && _stopReason != StopReason.Failed ? StopReason.Budget : _stopReason,
            Best = best,
            Optima = optima,
            ClosestToFeasible = closest,

            // An optimizer that has evaluated nothing has not taken over yet.
            Restarts = Evaluations > _origin.Evaluations ? _origin.Restarts : Math.Max(0, _origin.Restarts - 1),
        };
    }

    /// <inheritdoc cref="OptimaView.ReadCandidates"/>
    public IReadOnlyList<double[]> GetCandidates() => _findings.ReadCandidates(_driver);

    /// <summary>The point of a trial that is out; empty for any other id.</summary>
    public ReadOnlySpan<double> WaitingPoint(long trialId) =>
        _round.IsWaiting(trialId - _round.FirstId) ? _round.Point((int)(trialId - _round.FirstId)) : _loose.OvertakenPoint(trialId);

    public InputException NotWaiting(long trialId) =>
        new($"Trial {Text.Of(trialId)} has {(trialId >= 1 && trialId <= Asked ? "been told already" : "not been asked for")}.");

    private void UpdateOpening()
    {
        if (_opening.IsOutdated)
        {
            _driver = _opening.Begin();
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

    private void Count(double score)
    {
        Evaluations++;
        Failures += score == Score.Failed ? 1 : 0;
    }

    private void AfterTelling()
    {
        // Notices that come with values wait for the whole round, so that the order of the tells cannot matter.
        bool complete = _round.Told == _round.Count;
        if (_round.CarriesNotice && (complete || IsFinished))
        {
            (_reactionDue, _round.CarriesNotice) = (true, false);
            _findings.SeeAnnouncedChange(_driver);
        }

        if (complete)
        {
            OpenNextRound();
        }

        if (IsFinished)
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
        _round.Open(batch, _map);
        batch.AwaitValues(Setup.Options.Constraints, _clock.TickOf(_round.FirstId));
    }

    private Batch React()
    {
        _reactionDue = false;
        _driver.React();
        return _driver.Next(0);
    }
}
