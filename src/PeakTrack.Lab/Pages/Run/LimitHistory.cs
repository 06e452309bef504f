namespace PeakTrack.Lab.Pages;

/// <summary>How one constraint has fared. Its properties are data of Web/answers.js.</summary>
internal sealed class LimitHistory
{
    /// <summary>The evaluations in which it was above 0.</summary>
    public long Breaches { get; private set; }

    /// <summary>Those of them that were probes.</summary>
    public long InProbes { get; private set; }

    /// <summary>The observed rows in which it was above 0.</summary>
    public long Observed { get; private set; }

    public long? LatestBreach { get; private set; }

    public double? Highest { get; private set; }

    public double? Latest { get; private set; }

    public void Add(long at, double value, Marks marks)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        // JSON has no infinity, and an infinite excess must not look like none.
        Latest = Math.Clamp(value, double.MinValue, double.MaxValue);
        Highest = Highest > Latest ? Highest : Latest;
        if (value > 0)
        {
            LatestBreach = at;
            Breaches += marks.HasFlag(Marks.Observed) ? 0 : 1;
            InProbes += marks.HasFlag(Marks.Probe) ? 1 : 0;
            Observed += marks.HasFlag(Marks.Observed) ? 1 : 0;
        }
    }
}
