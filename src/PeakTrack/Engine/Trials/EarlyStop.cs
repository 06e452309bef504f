using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// Says when a run has reached its target or lost its patience. It only watches, so a run that goes on without it is the run that
/// never had it.
/// </summary>
internal sealed class EarlyStop(TrackerOptions options, Goal goal)
{
    /// <summary>The deviations to which an estimate is trusted, and a single reading, which is the luckiest of many.</summary>
    private const double Margin = 2, Luck = 3;

    /// <summary>An estimate that comes without a deviation is taken for the mean of this share of the run's readings.</summary>
    private const double AveragedShare = 0.1;

    /// <summary>
    /// Unless the readings are exact, the target has to hold for so many evaluations, and for this share of the run. That gives
    /// the optimizer time to find out a lucky reading.
    /// </summary>
    private const int LeastHold = 10;
    private const double HoldShare = 0.1;

    /// <summary>A look at the best point costs time, so in a long run this share of its evaluations lies between two.</summary>
    private const double LookShare = 1e-3;

    private readonly RepeatNoise _noise = new();

    /// <summary>The best value at its latest move beyond the noise, with higher as better.</summary>
    private double _mark = double.NaN;
    private long _markedAt, _lookedAt;
    private long? _reachedAt;
    private bool _isCurrent;

    public bool IsWanted { get; } = options.Target is not null || options.Patience is not null;

    /// <summary>Null while the run should go on.</summary>
    public StopReason? Reason { get; private set; }

    public void Add(in Reading reading) => _noise.Add(reading);

    /// <summary>Learns that a new trial has gone out, as in the replay of a run that had other limits.</summary>
    public void GoOn() => (_isCurrent, Reason) = (false, null);

    public bool IsDue(long evaluations) => Reason is not null || evaluations - _lookedAt >= LookShare * evaluations;

    public void Look(Optimum? best, long evaluations)
    {
        _noise.Update();
        double value = Score.Sign(goal) * (best?.Value ?? double.NaN), doubt = best is null ? 0 : DoubtOf(best, evaluations);
        _reachedAt = value - doubt >= Score.Sign(goal) * options.Target ? _reachedAt ?? evaluations : null;

        // A fall counts too. It means that the mark was luck or that the function has changed, and either can hide a gain.
        double noise = best is { IsPredicted: true } ? doubt : _noise.Deviation;
        if (!(Math.Abs(value - _mark) <= noise || Score.AreSame(value, _mark)))
        {
            (_mark, _markedAt) = (value, evaluations);
        }

        (_lookedAt, _isCurrent) = (evaluations, true);
        Decide();
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _noise.Transfer(checkpoint);
        (_mark, _markedAt, _lookedAt) = (checkpoint.Keep(_mark), checkpoint.Keep(_markedAt), checkpoint.Keep(_lookedAt));
        (_reachedAt, _isCurrent) = (checkpoint.KeepOptional(_reachedAt), checkpoint.Keep(_isCurrent));
        _reachedAt = checkpoint.KeepOptional(options.Target) == options.Target ? _reachedAt : null;
        Decide();
    }

    private double DoubtOf(Optimum best, long evaluations)
    {
        double ofMean = Margin / Math.Sqrt(1 + (AveragedShare * evaluations));
        if (best.Uncertainty is { } deviation)
        {
            return Math.Max(Margin * deviation, ofMean * _noise.Chance);
        }

        if (!_noise.IsExact && !_noise.IsKnown)
        {
            return double.PositiveInfinity;
        }

        return Math.Max(_noise.Deviation, _noise.Chance) * (_noise.WasRead(best.Value) ? Luck : ofMean);
    }

    private void Decide()
    {
        double hold = _noise.IsExact ? 0 : Math.Max(LeastHold, HoldShare * _lookedAt);
        Reason = !_isCurrent ? null
            : _lookedAt - _reachedAt >= hold ? StopReason.Target
            : _reachedAt is null && _lookedAt - _markedAt >= options.Patience ? StopReason.Patience
            : null;
    }
}
