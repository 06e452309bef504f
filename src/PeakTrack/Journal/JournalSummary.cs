using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>
/// Where a run stood after the records added so far. It needs no algorithm, and its memory does not grow with the run.
/// </summary>
internal sealed class JournalSummary(JournalHeader header)
{
    private readonly Dictionary<int, Optimum> _optima = [];
    private readonly Trail _trail = new(isWhole: header.Settings.MaxStep is not null);
    private BestPoint _unasked = new(header.Space.Dimension);
    private EvaluationRecord? _best, _lastAsked;
    private double _scoreToBeat = Score.Failed;
    private ResultRecord? _closing;
    private int _lastId, _restarts;
    private long _failures, _observations;

    /// <summary>The trials before this one were evaluated, or may have been, before the latest change.</summary>
    private long _firstCurrent;

    public long Evaluations { get; private set; }

    /// <summary>The variables with their latest bounds.</summary>
    public SearchSpace Space { get; private set; } = header.Space;

    public long Changes { get; private set; }

    /// <summary>The optima that have appeared and not vanished, by id, as at their latest events.</summary>
    public IReadOnlyDictionary<int, Optimum> LiveOptima => _optima;

    /// <summary>Whether nothing has been told since the journal was last closed.</summary>
    public bool IsClosed => _closing is not null;

    public void Add(JournalRecord record)
    {
        Evaluations = record.Evaluations;
        switch (record)
        {
            case AskRecord ask:
                _trail.HandOut(ask.Trial, ask.Point);
                _closing = null;
                break;
            case EvaluationRecord evaluation:
                _trail.Settle(evaluation.Trial, evaluation.Evaluation.AppliedPoint.Span);
                _failures += evaluation.IsFailed ? 1 : 0;
                _closing = null;
                _lastAsked = _lastAsked?.Trial > evaluation.Trial ? _lastAsked : evaluation;
                Consider(evaluation, evaluation.Evaluation.Changed);
                _unasked.YieldTo(evaluation.Point, evaluation.ScoreFor(header.Goal), Space);
                break;
            case ObservationRecord { Observation: var observation } observed:
                (_observations, _closing) = (_observations + 1, null);
                if (!observed.Imported)
                {
                    _trail.Observe([.. observation.Point], observed.Trial, observed.Asked, Space);
                }

                if (!observed.Outdated)
                {
                    ConsiderUnasked(observation.Point, observation.ToEvaluation());
                }

                break;
            case NoticeRecord notice:
                OutdateBefore(notice.Asked + 1);
                break;
            case ChangeRecord change:
                // An announced change holds from its notice on, and a detected one from the evaluation that showed it.
                Changes++;
                if (!change.Announced && _lastAsked is not null)
                {
                    Consider(_lastAsked, followsChange: true);
                }

                break;
            case OptimumRecord { News: OptimumNews.Vanished, Optimum.Id: { } id }:
                _optima.Remove(id);
                break;
            case OptimumRecord { Optimum: { Id: { } id } optimum }:
                (_optima[id], _lastId) = (optimum, Math.Max(_lastId, id));
                break;
            case RestartRecord restart:
                Restart(restart);
                break;
            case ResultRecord result:
                _closing = result;
                break;
        }
    }

    /// <summary>The result as it was shown if the journal was closed here, and otherwise as far as the events tell it.</summary>
    public TrackerResult ToResult()
    {
        BestPoint point = new(Space.Dimension);
        if (_best is not null)
        {
            point.Consider(Space.Admit(_best.Point) ?? _best.Point, _best.Evaluation.Value, _best.ScoreFor(header.Goal));
        }

        if (_scoreToBeat == Score.Failed)
        {
            point.Outdate();
        }

        point = point.Or(_unasked);
        Optimum? seen = point.Score == Score.Failed ? null : point.ToOptimum();
        IReadOnlyList<Optimum> optima =
            _closing?.Optima ?? [.. _optima.Values.OrderBy(o => header.Goal == Goal.Maximize ? -o.Value : o.Value).ThenBy(o => o.Id)];
        Optimum? best = _closing is not null ? _closing.Best
            : Score.IsFeasible(point.Score) ? seen
            : optima.Count > 0 ? optima[0] : null;
        return new TrackerResult
        {
            Algorithm = header.Algorithm,
            Seed = header.Seed,
            Evaluations = Evaluations,
            Failures = _failures,
            Observations = _observations,
            Changes = Changes,
            StopReason = _closing?.StopReason,
            Best = best,
            BestMeasured = _closing?.BestMeasured,
            Optima = optima,
            ClosestToFeasible = best is null ? seen : null,
            Restarts = _restarts,
        };
    }

    /// <summary>The record by which a fresh optimizer would take over here, within these bounds.</summary>
    public RestartRecord ToRestart(SearchSpace space)
    {
        // An optimum that lay on a bound is no longer known to be one when that bound has moved.
        bool Stands(Optimum optimum) => space.Contains(optimum.Point, "An optimum")
            && Space.Variables.Zip(space.Variables, optimum.Point).All(v => !IsOnMovedBound(v.First, v.Second, v.Third));

        TrackerResult result = ToResult();

        // The best point stands as a measurement, which a prediction must not pass for.
        Optimum? measured = result.Best is { IsPredicted: true } ? result.BestMeasured : result.Best;
        return new(Evaluations, new TrackerOptions { WarmStart = result }.StartingPoints(space), space)
        {
            Standing = [.. result.Optima.Where(Stands).Select(space.Tidy)],
            Best = measured is not null && space.Contains(measured.Point, "The best point") ? space.Tidy(measured) : null,
        };
    }

    /// <summary>The origin of the optimizer that takes over at the restart record just added.</summary>
    public Origin ToOrigin(RestartRecord restart) => new(restart.Points)
    {
        Standing = restart.Standing,
        Best = restart.Best,
        Evaluations = Evaluations,
        Failures = _failures,
        Observations = _observations,
        Changes = Changes,
        Restarts = _restarts,
        LastId = _lastId,
        Trail = _trail.Copy(),
    };

    private static bool IsOnMovedBound(Variable before, Variable now, double value)
    {
        const double OnBoundWithin = 1e-3;
        if (before.Kind is VariableKind.Angle or VariableKind.Choice)
        {
            return false;
        }

        double margin = OnBoundWithin * (before.High - before.Low);
        return (now.Low < before.Low && value <= before.Low + margin) || (now.High > before.High && value >= before.High - margin);
    }

    private void Restart(RestartRecord restart)
    {
        (Space, _restarts, _firstCurrent, _lastAsked, _closing) = (restart.Space ?? Space, _restarts + 1, 0, null, null);
        if (restart.Best is not null || !Space.Contains(_unasked.Point, "The best point"))
        {
            _unasked = new(Space.Dimension);
        }

        if (restart.Best is not null || (_best is not null && !Space.Contains(_best.Point, "The best point")))
        {
            (_best, _scoreToBeat) = (null, Score.Failed);
        }

        if (restart.Best is { } best)
        {
            ConsiderUnasked(best.Point, best.Value);
        }
    }

    private void ConsiderUnasked(IReadOnlyList<double> point, Evaluation evaluation)
    {
        if (Space.Contains(point, "An observation"))
        {
            _unasked.Consider(Space.Tidy(point), evaluation.Value, Score.Of(header.Goal, evaluation));
        }
    }

    private void Consider(EvaluationRecord evaluation, bool followsChange)
    {
        if (followsChange)
        {
            OutdateBefore(evaluation.Trial);
        }

        double score = evaluation.ScoreFor(header.Goal);
        if (score > _scoreToBeat && (evaluation.Trial >= _firstCurrent || _best is null) && Space.Admit(evaluation.Point) is not null)
        {
            (_best, _scoreToBeat) = (evaluation, evaluation.Trial >= _firstCurrent ? score : Score.Failed);
        }
    }

    /// <summary>As in <see cref="BestPoint"/>, an outdated best stands until any valid evaluation replaces it.</summary>
    private void OutdateBefore(long trial)
    {
        _unasked.Outdate();
        _firstCurrent = Math.Max(_firstCurrent, trial);
        _scoreToBeat = _best?.Trial >= _firstCurrent ? _scoreToBeat : Score.Failed;
    }
}
