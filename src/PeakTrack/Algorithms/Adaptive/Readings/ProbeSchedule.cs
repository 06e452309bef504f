namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Learns when changes come, and so how often it pays to look for one. Time is counted in evaluations.</summary>
internal sealed class ProbeSchedule(bool anticipates)
{
    private const int ShortestGap = 8, LongestGap = 50;

    /// <summary>
    /// Probes cost 1/gap of the time and a late reaction gap/period, so the best gap is this times the period's root.
    /// </summary>
    private const double GapPerRoot = 0.2;

    /// <summary>While no change has been seen, the gap is this share of the run so far.</summary>
    private const double GapWhileStill = 0.25;

    /// <summary>Changes are regular if their time is known to this share of the period.</summary>
    private const double Regular = 0.05;

    /// <summary>
    /// A regular change is awaited with about this many probes, and looked for this many times less before it is due.
    /// </summary>
    private const double ProbesWhenDue = 40, Laziness = 3;

    /// <summary>
    /// Irregular changes show that quick reactions matter for good. After this many, the gap is cut to that share.
    /// </summary>
    private const double ChangesToHabit = 5, Habit = 0.35;

    /// <summary>An irregular change is expected within this share of the mean period on either side of it.</summary>
    private const double Likely = 0.6;

    /// <summary>The changes that the period is the mean of, and the fewer that show at once when it has become irregular.</summary>
    private const int PeriodMemory = 30, JitterMemory = 4;

    private RunningMean _period = new(PeriodMemory), _jitter = new(JitterMemory);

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
        double elapsed = now - LastChange;
        double gap = _period.Count == 0 ? GapWhileStill * now : GapPerRoot * Math.Sqrt(Math.Max(_period.Value, elapsed));
        gap = Math.Clamp(gap, ShortestGap, LongestGap);
        double margin = 2 + _slack + (2 * _jitter.Value), early = _period.Value - elapsed;
        if (anticipates && _jitter.Count > 0 && margin <= Regular * _period.Value && early >= -margin)
        {
            double lazy = Math.Min(Laziness * gap, LongestGap);
            return Math.Min(Math.Max(early - margin - ShortestGap, Math.Floor(margin / ProbesWhenDue)), lazy);
        }

        bool expected = anticipates && _period.Count >= ChangesToHabit && gap > ShortestGap
            && Math.Abs(early) < Likely * _period.Value;
        return expected ? Habit * gap : gap;
    }
}
