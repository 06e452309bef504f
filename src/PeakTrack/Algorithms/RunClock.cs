namespace PeakTrack.Algorithms;

/// <summary>
/// A run's time, which is told and never read: the caller's seconds, or else one tick for each evaluation. Where the caller's
/// clock is at fault, the run's time goes on steadily, and from then on differs from it.
/// </summary>
public sealed class RunClock
{
    /// <summary>Beyond this, a number has no digits left for a second.</summary>
    private const double LargestTime = 1e15;

    private readonly SteadyTime _seconds = new();
    private double _firstTick, _latestTick = double.NegativeInfinity, _latestRow = double.NegativeInfinity;
    private bool _hasUntimedRows;

    internal RunClock()
    {
    }

    /// <summary>The present time. From the first time that the caller tells, it never goes back.</summary>
    public double Now => HasSeconds ? _seconds.Now : TickOf(Evaluations);

    /// <summary>Whether the caller has told a time, so that the run no longer counts ticks.</summary>
    public bool HasSeconds => _seconds.Now > double.NegativeInfinity;

    /// <summary>The present time if it is in seconds, and otherwise negative infinity.</summary>
    internal double Seconds => _seconds.Now;

    internal long Evaluations { get; set; }

    /// <summary>What the caller's first clock showed at the run's time 0.</summary>
    internal double Origin { get; private set; }

    /// <inheritdoc cref="SteadyTime.TakeWarning"/>
    internal string? TakeWarning() => _seconds.TakeWarning();

    internal void Transfer(Checkpoint checkpoint)
    {
        (_firstTick, _latestTick) = (checkpoint.Keep(_firstTick), checkpoint.Keep(_latestTick));
        (_latestRow, _hasUntimedRows) = (checkpoint.Keep(_latestRow), checkpoint.Keep(_hasUntimedRows));
        (Evaluations, Origin) = (checkpoint.Keep(Evaluations), checkpoint.Keep(Origin));
        _seconds.Transfer(checkpoint);
    }

    internal double TickOf(long trial) => _firstTick + trial;

    /// <summary>Takes the caller's word on what time it is, and returns whether it is news.</summary>
    internal bool Tell(double stamp) => BeginAt(stamp) | _seconds.Tell(stamp);

    /// <summary>Dates the answer to a trial.</summary>
    /// <param name="trial">Its id.</param>
    /// <param name="stamp">The time that was told with it, if any.</param>
    /// <param name="wait">What is known of its time from the way that it went out.</param>
    internal double DateAnswer(long trial, double? stamp, Wait wait)
    {
        if (stamp is { } told)
        {
            BeginAt(told);
        }

        if (HasSeconds)
        {
            return _seconds.DateAnswer(stamp, wait);
        }

        _latestTick = Math.Max(_latestTick, TickOf(trial));
        return TickOf(trial);
    }

    /// <summary>Dates a measurement that was not asked for, and may be of any age.</summary>
    internal double DateObservation(long tick, double? stamp)
    {
        if (stamp is { } told)
        {
            BeginAt(told);
            return _seconds.DateObservation(told);
        }

        _hasUntimedRows = true;
        return HasSeconds ? Now : TickOf(tick);
    }

    /// <summary>Dates a row of a table. It lies in the past, so the run's time goes on from the latest row's.</summary>
    internal double DateRow(double? stamp)
    {
        if (stamp is not { } told || Math.Abs(told) > LargestTime)
        {
            _hasUntimedRows = true;
            return Now;
        }

        (_latestRow, _firstTick) = (Math.Max(_latestRow, told), Math.Max(_firstTick, told - Evaluations));
        return HasSeconds ? _seconds.DateRow(told) : told;
    }

    /// <summary>
    /// Joins the caller's first stamp to what has been dated without it, and returns whether this is the first.
    /// </summary>
    private bool BeginAt(double stamp)
    {
        if (HasSeconds)
        {
            return false;
        }

        bool hasTimedRows = _latestRow > double.NegativeInfinity;
        if (_latestTick > double.NegativeInfinity)
        {
            _seconds.Begin(stamp, Math.Max(_latestTick, _latestRow) + 1);
            _seconds.Warn($"The first time, {Text.Of(stamp)}, comes after evaluations that had none.");
        }
        else if (hasTimedRows && (stamp < _latestRow || stamp - _latestRow > SteadyTime.LongestPause))
        {
            _seconds.Begin(stamp, _latestRow);
            _seconds.Warn($"The data end at the time {Text.Of(_latestRow)}, but the run begins at {Text.Of(stamp)}.");
        }
        else
        {
            bool followsTicks = _hasUntimedRows && !hasTimedRows;
            _seconds.Begin(stamp, followsTicks || Math.Abs(stamp) > LargestTime ? _firstTick : stamp);
        }

        Origin = Math.Abs(stamp) > LargestTime ? 0 : stamp - Now;
        return true;
    }
}
