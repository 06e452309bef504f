using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>
/// Where a run stood after the records added so far. It needs no algorithm, and its memory does not grow with the run.
/// </summary>
internal sealed class JournalSummary(JournalHeader header)
{
    private readonly Dictionary<int, Optimum> _optima = [];
    private MachinePosition _machine = new();
    private BestPoint _evaluated = new(header.Space.Dimension), _unasked = new(header.Space.Dimension);
    private Reading? _lastAsked;
    private ResultRecord? _closing;
    private int _lastId, _restarts;
    private long _failures, _observations, _bestTrial, _lastAsk;
    private Breaches _breaches;
    private string? _holdReason;

    /// <summary>The trials before this one were evaluated, or may have been, before the latest change.</summary>
    private long _firstCurrent;

    public long Evaluations { get; private set; }

    /// <summary>The variables with their latest bounds and rules.</summary>
    public SearchSpace Space { get; private set; } = Region.Restrict(header.Space, header.Settings.Rules);

    /// <summary>The header's settings and guesses, as the latest restart has changed them.</summary>
    public TrackerOptions Settings { get; private set; } = header.Settings with { Guesses = header.Guesses };

    /// <summary>A restart of version 2 may have come with other guesses, and does not say.</summary>
    public bool KnowsGuesses { get; private set; } = true;

    /// <summary>Whether it is known where the machine stands.</summary>
    public bool HasPosition => _machine.Present.Length > 0;

    /// <summary>Whether the latest asks were recorded, as a model's are.</summary>
    public bool RecordsAsks => _lastAsk >= Evaluations;

    public long Changes { get; private set; }

    /// <summary>The optima that have appeared and not vanished, by id, as at their latest events.</summary>
    public IReadOnlyDictionary<int, Optimum> ListedOptima => _optima;

    /// <summary>Whether nothing has been told since the journal was last closed.</summary>
    public bool IsClosed => _closing is not null;

    public void Add(JournalRecord record)
    {
        Evaluations = record.Evaluations;
        switch (record)
        {
            case AskRecord ask:
                _machine.HandOut(ask.Trial, ask.Point, keepsOthers: Settings.HasStepLimit);
                (_lastAsk, _closing) = (Math.Max(_lastAsk, ask.Trial), null);
                break;
            case PositionRecord position:
                _machine.StandAt(position.Point);
                break;
            case AlertRecord { Kind: AlertKind.Holding or AlertKind.Tuning } alert:
                _holdReason = alert.Kind == AlertKind.Holding ? alert.Message : null;
                break;
            case EvaluationRecord { Reading: var reading }:
                _machine.Tell(reading, Settings.RoundSize);
                _breaches = _breaches.With(reading.Constraints.Span);
                _failures += reading.IsFailed ? 1 : 0;
                _closing = null;
                _lastAsked = _lastAsked?.Trial > reading.Trial ? _lastAsked : reading;
                Consider(reading, reading.Changed);
                _unasked.YieldTo(reading.Point, reading.ScoreFor(header.Goal), Space);
                break;
            case ObservationRecord observed:
                (_observations, _closing) = (_observations + 1, null);
                if (!observed.Imported)
                {
                    _machine.Observe(observed.Reading, observed.LastTrial, Space);
                }

                if (!observed.Outdated)
                {
                    ConsiderUnasked(observed.Reading);
                }

                break;
            case NoticeRecord notice:
                OutdateBefore(notice.LastTrial + 1);
                break;
            case ChangeRecord change:
                // An announced change holds from its notice on, and a detected one from the evaluation that showed it.
                Changes++;
                if (!change.Announced && _lastAsked is { } last)
                {
                    Consider(last, followsChange: true);
                }

                break;
            case OptimumRecord { Kind: OptimumEventKind.Vanished, Optimum.Id: { } id }:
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
        BestPoint evaluated = _evaluated.Copy(), point = evaluated.Or(_unasked);
        Space.Admit(evaluated.Point)?.CopyTo(evaluated.Point, 0);
        Optimum? seen = point.Score == Score.Failed ? null : point.ToOptimum();
        IReadOnlyList<Optimum> optima =
            _closing?.Optima ?? [.. _optima.Values.OrderBy(o => header.Goal == Goal.Maximize ? -o.Value : o.Value).ThenBy(o => o.Id)];
        Optimum? best = _closing is not null ? _closing.Best
            : (Settings.Live || Settings.HasConditions) && optima is [{ IsPredicted: true } top, ..] ? top
            : Score.IsFeasible(point.Score) && !Settings.HasConditions ? seen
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
            ClosestToFeasible = best is null && !Score.IsFeasible(point.Score) ? seen : null,
            Breaches = _breaches.Count,
            WorstExcess = _breaches.Worst,
            HoldReason = _holdReason,
            Restarts = _restarts,
        };
    }

    public RunCounts ToCounts() =>
        new(Evaluations, _failures, _observations, Changes, _restarts, _lastId, _machine.AfterRestart())
        {
            Breaches = _breaches,
            IsHolding = _holdReason is not null,
        };

    private void Restart(RestartRecord restart)
    {
        (Space, _restarts, _firstCurrent, _lastAsked, _closing) = (restart.Space ?? Space, _restarts + 1, 0, null, null);
        (_machine, KnowsGuesses) = (_machine.AfterRestart(), restart.Settings is not null);
        Settings = restart.Settings ?? Settings;
        Space = Region.Restrict(Space, Settings.Rules);
        Optimum? best = restart.Inheritance.Best is { IsPredicted: false } measured ? measured : null;
        if (best is not null || !Space.Contains(_unasked.Point, "The best point"))
        {
            _unasked = new(Space.Dimension);
        }

        if (best is not null || !Space.Contains(_evaluated.Point, "The best point"))
        {
            _evaluated = new(Space.Dimension);
        }

        if (best is not null)
        {
            ConsiderUnasked(new Reading(0, [.. best.Point], best.Value));
        }
    }

    private void ConsiderUnasked(in Reading reading)
    {
        if (Space.Contains(reading.Point, "An observation"))
        {
            _unasked.Consider(Space.Tidy(reading.Point), reading.Value, reading.ScoreFor(header.Goal));
        }
    }

    private void Consider(in Reading reading, bool followsChange)
    {
        if (followsChange)
        {
            OutdateBefore(reading.Trial);
        }

        double score = reading.ScoreFor(header.Goal);
        bool counts = reading.Trial >= _firstCurrent || _evaluated.Score == Score.Failed;
        if (counts && _evaluated.IsBeatenBy(score) && Space.Admit(reading.Point) is not null)
        {
            _evaluated.Consider(reading.Point, reading.Value, score);
            _bestTrial = reading.Trial;
            OutdateEarlyBest();
        }
    }

    private void OutdateBefore(long trial)
    {
        _unasked.Outdate();
        _firstCurrent = Math.Max(_firstCurrent, trial);
        OutdateEarlyBest();
    }

    private void OutdateEarlyBest()
    {
        if (_bestTrial < _firstCurrent)
        {
            _evaluated.Outdate();
        }
    }
}
