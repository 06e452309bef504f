using PeakTrack.Algorithms;
using PeakTrack.Tracking;

namespace PeakTrack.Journal;

/// <summary>
/// Where a run stood after the records added so far. It needs no algorithm, and its memory does not grow with the run.
/// </summary>
internal sealed class JournalSummary(JournalHeader header)
{
    private readonly Dictionary<int, Optimum> _optima = [];
    private EvaluationRecord? _best, _lastAsked;
    private double _scoreToBeat = Score.Failed;
    private ResultRecord? _closing;
    private int _lastId, _restarts;
    private long _failures;

    /// <summary>The trials before this one were evaluated, or may have been, before the latest change.</summary>
    private long _firstCurrent;

    public long Evaluations { get; private set; }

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
            case EvaluationRecord evaluation:
                _failures += evaluation.IsFailed ? 1 : 0;
                _closing = null;
                _lastAsked = _lastAsked?.Trial > evaluation.Trial ? _lastAsked : evaluation;
                Consider(evaluation, evaluation.Evaluation.Changed);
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
            case RestartRecord:
                (_restarts, _firstCurrent, _lastAsked) = (_restarts + 1, 0, null);
                break;
            case ResultRecord result:
                _closing = result;
                break;
        }
    }

    /// <summary>The result as it was shown if the journal was closed here, and otherwise as far as the events tell it.</summary>
    public TrackerResult ToResult()
    {
        Optimum? seen = _best is null ? null : new Optimum(null, _best.Point, _best.Evaluation.Value);
        IReadOnlyList<Optimum> optima =
            _closing?.Optima ?? [.. _optima.Values.OrderBy(o => header.Goal == Goal.Maximize ? -o.Value : o.Value).ThenBy(o => o.Id)];
        Optimum? best = _closing is not null ? _closing.Best
            : _best is { IsFeasible: true } ? seen
            : optima.Count > 0 ? optima[0] : null;
        return new TrackerResult
        {
            Algorithm = header.Algorithm,
            Seed = header.Seed,
            Evaluations = Evaluations,
            Failures = _failures,
            Changes = Changes,
            StopReason = _closing?.StopReason,
            Best = best,
            Optima = optima,
            ClosestToFeasible = best is null ? seen : null,
            Restarts = _restarts,
        };
    }

    /// <summary>The origin of an optimizer that takes over after the latest restart record.</summary>
    public Origin ToOrigin(IReadOnlyList<Optimum> points) =>
        new(points) { Evaluations = Evaluations, Failures = _failures, Changes = Changes, Restarts = _restarts, LastId = _lastId };

    private void Consider(EvaluationRecord evaluation, bool followsChange)
    {
        if (followsChange)
        {
            OutdateBefore(evaluation.Trial);
        }

        double score = evaluation.ScoreFor(header.Goal);
        if (score > _scoreToBeat && (evaluation.Trial >= _firstCurrent || _best is null))
        {
            (_best, _scoreToBeat) = (evaluation, evaluation.Trial >= _firstCurrent ? score : Score.Failed);
        }
    }

    /// <summary>As in <see cref="BestPoint"/>, an outdated best stands until any valid evaluation replaces it.</summary>
    private void OutdateBefore(long trial)
    {
        _firstCurrent = Math.Max(_firstCurrent, trial);
        _scoreToBeat = _best?.Trial >= _firstCurrent ? _scoreToBeat : Score.Failed;
    }
}
