using System.Diagnostics.CodeAnalysis;
using PeakTrack.Algorithms;
using PeakTrack.Tracking;

namespace PeakTrack;

// What lies behind ask and tell: handing out a round's points, taking their values, and stepping the optimizer to the next round.
public sealed partial class Tracker
{
    /// <summary>Sets up a fresh optimizer, whose first batch is the origin's points.</summary>
    [MemberNotNull(nameof(_map), nameof(_optimizer), nameof(_driver), nameof(_round), nameof(_best), nameof(_view))]
    internal void Begin(Origin origin)
    {
        (Evaluations, Failures, Changes, _restarts) = (origin.Evaluations, origin.Failures, origin.Changes, origin.Restarts);
        (_reactionDue, _nextSurvey) = (false, 0);
        _loose.Clear();
        _map = new BoxMap(Space);
        _round = new Round(Space.Dimension, firstId: Evaluations + 1);
        _best = new BestPoint(Space.Dimension);
        RandomSource random = new RandomSource(Seed).Fork("optimizer");
        random = _restarts == 0 ? random : random.Fork(_restarts);
        _optimizer = Options.Algorithm.CreateOptimizer(new OptimizerContext(_map.Dimension, random)
        {
            Informed = Options.Informed,
            BatchWidth = Options.BatchWidth,
            WholeSteps = _map.WholeSteps,
        });

        Batch guesses = new(_map.Dimension);
        foreach (Optimum start in origin.Points)
        {
            _map.Pin([.. start.Point], guesses.Add());
        }

        _driver = new Driver(_optimizer, guesses);
        _view = new OptimaView(_driver, _map, _sign, Publish);
        _view.Identities.Inherit(origin, guesses);
        _round.Open(_driver.Next(0), _map);
    }

    /// <summary>
    /// Asks, evaluates and tells up to <paramref name="most"/> points of the batch under way, without allocating.
    /// It is the laboratory's hot path: it takes no lock and writes no journal.
    /// </summary>
    internal void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        if (_journal is not null)
        {
            throw new InvalidOperationException("A run with a journal must ask and tell.");
        }

        Round round = _round;
        for (long left = Math.Min(most, Unasked); left > 0; left--)
        {
            double value = objective(round.Point(round.Asked));
            double score = Score.Of(_sign * value);
            Count(score);
            round.Record(round.Asked++, value, score);
        }

        AfterTelling();
    }

    /// <summary>Asks without allocating. The caller holds <see cref="Gate"/>.</summary>
    internal bool TryAsk(Span<double> point, out long id)
    {
        _stopReason = null;
        if (_loose.TryTakeOffer(out id))
        {
            WaitingPoint(id).CopyTo(point);
            return true;
        }

        if (Unasked <= 0)
        {
            return false;
        }

        _round.Point(_round.Asked++).CopyTo(point);
        id = Asked;
        return true;
    }

    /// <summary>Tells, with the cause of a failure for the journal. The caller holds <see cref="Gate"/>.</summary>
    internal void Accept(long trialId, Evaluation evaluation, string? cause)
    {
        ReadOnlySpan<double> point = WaitingPoint(trialId);
        double score = point.IsEmpty ? throw NotWaiting(trialId) : ScoreOf(evaluation);
        _journal?.RecordEvaluation(trialId, point, evaluation, cause);
        Count(score);
        if (!_loose.Settle(trialId))
        {
            int index = (int)(trialId - _round.FirstId);
            _round.Record(index, evaluation.Value, score);
            if (evaluation.Changed)
            {
                _best.Outdate();
                (_round.FirstCurrent, _round.CarriesNotice) = (Math.Max(_round.FirstCurrent, index), true);
            }
        }

        AfterTelling();
    }

    /// <summary>The point of a trial that is out; empty for any other id.</summary>
    internal ReadOnlySpan<double> WaitingPoint(long trialId) =>
        _round.IsWaiting(trialId - _round.FirstId) ? _round.Point((int)(trialId - _round.FirstId)) : _loose.OvertakenPoint(trialId);

    /// <summary>Has the trials that are out handed out again, since whoever held them is gone.</summary>
    internal void OfferWaitingTrialsAgain()
    {
        lock (Gate)
        {
            _loose.OfferAll(_round);
        }
    }

    /// <summary>Ends a run early, and gives the optima found since the latest survey their ids.</summary>
    internal TrackerResult Stop(StopReason reason)
    {
        lock (Gate)
        {
            _stopReason = reason;
            _view.Survey(Changes);
            Deliver();
            return GetResult();
        }
    }

    private InputException NotWaiting(long trialId) =>
        new($"Trial {Text.Of(trialId)} has {(trialId >= 1 && trialId <= Asked ? "been told already" : "not been asked for")}.");

    private double ScoreOf(Evaluation evaluation)
    {
        if (evaluation.Constraints.Length != Options.Constraints && double.IsFinite(evaluation.Value))
        {
            throw new InputException(
                $"The run has {Options.Constraints} constraints, but {evaluation.Constraints.Length} were told.");
        }

        return Score.Of(_sign * evaluation.Value, evaluation.Violation);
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
            SeeChange(announced: true);
        }

        if (complete)
        {
            OpenNextRound();
        }

        if (IsFinished)
        {
            Survey();
        }

        Deliver();
    }

    private void OpenNextRound()
    {
        _best.Consider(_round, _round.FirstCurrent);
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
                SeeChange(announced: false);
                _best.Consider(_round, _round.Count - 1);
            }

            next = React();
        }

        _round.Open(next, _map);
        if (Evaluations >= _nextSurvey || _optimizer.WantsSurvey)
        {
            Survey();
        }
    }

    private Batch React()
    {
        _reactionDue = false;
        _driver.React();
        return _driver.Next(0);
    }

    private void SeeChange(bool announced)
    {
        Survey();
        Changes++;
        _best.Outdate();
        PublishChange(announced);
    }

    private void Survey()
    {
        _optimizer.WantsSurvey = false;
        _view.Survey(Changes);

        // Often at first, for short runs; later rarely enough that comparing all pairs of optima costs little.
        _nextSurvey = Evaluations + Math.Min(Evaluations / 20, 1000 + ((long)_view.Count * _view.Count));
    }
}
