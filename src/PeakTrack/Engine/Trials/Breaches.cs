namespace PeakTrack.Engine;

/// <summary>How many readings were over a limit, and the highest value of a constraint among them.</summary>
internal readonly record struct Breaches(long Count, double Worst)
{
    public Breaches With(ReadOnlySpan<double> constraints)
    {
        double excess = 0;
        foreach (double constraint in constraints)
        {
            excess = constraint > excess ? constraint : excess;
        }

        return excess > 0 ? new(Count + 1, Math.Max(Worst, excess)) : this;
    }
}
