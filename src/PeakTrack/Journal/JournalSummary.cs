using PeakTrack.Algorithms;
using PeakTrack.Tracking;

namespace PeakTrack.Journal;

/// <summary>
/// Where a run stood after the records added so far. It needs no algorithm, and its memory does not grow with the run.
/// </summary>
internal sealed class JournalSummary(JournalHeader header)
{
    private readonly Dictionary<int, Optimum> _optima = [];
    private EvaluationRecord? _best;
    private double _scoreToBeat = Score.Failed;
    private ResultRecord? _closing;
    private int _lastId, _restarts;
    private long _failures;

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
                double score = evaluation.ScoreFor(header.Goal);
                _failures += score == Score.Failed ? 1 : 0;
                _closing = null;
                (_best, _scoreToBeat) = score > _scoreToBeat ? (evaluation, score) : (_best, _scoreToBeat);
                break;
            case ChangeRecord:
                (Changes, _scoreToBeat) = (Changes + 1, Score.Failed);
                break;
            case OptimumRecord { News: OptimumNews.Vanished, Optimum.Id: { } id }:
                _optima.Remove(id);
                break;
            case OptimumRecord { Optimum: { Id: { } id } optimum }:
                (_optima[id], _lastId) = (optimum, Math.Max(_lastId, id));
                break;
            case RestartRecord:
                _restarts++;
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
}
