namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The run's time in evaluations, and whether the function changes too often for a searcher to settle in between.
/// </summary>
internal sealed class ChangeTiming(int dimension, ChannelNoise noise)
{
    /// <summary>The steps in which models find a top again, and the evaluations that each takes besides its gradient.</summary>
    private const int ModelSteps = 8, LineStrides = 4;

    /// <summary>In windows: how long averaging takes to find a top again under noise.</summary>
    private const int WindowsToAverage = 3;

    /// <summary>The calm periods that the judgement rests on.</summary>
    private const int Memory = 3;

    private RunningMean _calm = new(Memory);
    private long _lastChange;
    private bool _hasSeenNext;

    public long Now { get; private set; }

    /// <summary>The evaluations of a dozen generations or so, which is the least in which samples get something done.</summary>
    public int Window { get; } = 10 * (dimension + 10);

    /// <summary>A function that drifts is different at every look, so it is taken a window at a time.</summary>
    public long EarliestReaction => _lastChange + (IsDrifting && _lastChange > 0 ? Window : 0);

    public bool HasNeverChanged => _lastChange == 0;

    public bool IsDrifting { get; private set; }

    /// <summary>How fast the value of a fixed point was last seen to change, per evaluation.</summary>
    public double Rate { get; private set; }

    /// <summary>A longer calm than this says no more.</summary>
    private int LongCalm => 2 * WindowsToAverage * Window;

    public void Pass(int evaluations)
    {
        Now += evaluations;
        if (IsDrifting && !_hasSeenNext && Now - _lastChange > LongCalm)
        {
            (IsDrifting, _calm) = (false, new RunningMean(Memory));
        }
    }

    public void NoteRate(double change, long since) => Rate = Math.Abs(change) / Math.Max(1, Now - since);

    /// <summary>Notes how long the function stood still.</summary>
    public void SeeChange()
    {
        if (!_hasSeenNext)
        {
            _calm.Add(Math.Min(Now - _lastChange, LongCalm));
            int needed = noise.IsNoisy ? WindowsToAverage * Window : ModelSteps * (dimension + LineStrides);
            (_hasSeenNext, IsDrifting) = (true, _calm.Value < needed);
        }
    }

    public void EndEnvironment()
    {
        SeeChange();
        (_lastChange, _hasSeenNext) = (Now, false);
    }
}
