namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Learns when changes come, and so how often it pays to look for one. Time is counted in evaluations.</summary>
internal sealed class Rhythm(bool anticipates)
{
    private const int ShortestGap = 8, LongestGap = 50;
    private RunningMean _period = new(30), _jitter = new(4);

    /// <summary>How much earlier than it was seen the latest change may have come.</summary>
    private long _slack;

    public long LastChange { get; private set; }

    /// <summary>Notes a change that happened between two times.</summary>
    public void Note(long after, long until)
    {
        double interval = until - LastChange;
        if (_period.Count > 0)
        {
            _jitter.Add(Math.Abs(interval - _period.Value));
        }

        _period.Add(interval);
        (LastChange, _slack) = (until, until - after);
    }

    /// <summary>The evaluations to let pass between probes.</summary>
    public double Gap(long now)
    {
        // Probes cost 1/gap of the time and a late reaction gap/period, so the best gap grows as the root of the period.
        double elapsed = now - LastChange;
        double gap = Math.Clamp(0.2 * Math.Sqrt(Math.Max(_period.Value, elapsed)), ShortestGap, LongestGap);
        double margin = 2 + _slack + (2 * _jitter.Value), early = _period.Value - elapsed;
        bool regular = anticipates && _jitter.Count > 0 && margin <= _period.Value / 20 && early >= -margin;

        // Regular changes are awaited: seldom looked for before they are due, and then all the time.
        double lazy = Math.Min(3 * gap, LongestGap);
        return regular ? Math.Min(Math.Max(early - margin - ShortestGap, Math.Floor(margin / 40)), lazy) : gap;
    }
}
