using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of CPSO's swarms. Its best, g, learns coordinate by coordinate, and so need not be any member's best.</summary>
internal sealed class Cluster(Swarm swarm)
{
    private readonly double[] _centre = new double[swarm.Dimension];

    public Group Members { get; } = [];

    public double[] Best { get; } = new double[swarm.Dimension];

    public double BestValue { get; private set; }

    /// <summary>The mean distance of the personal bests from their centre, when last measured.</summary>
    public double Radius { get; private set; }

    /// <summary>R0, the radius at the start.</summary>
    public double FirstRadius { get; private set; }

    /// <summary>The iterations since the start.</summary>
    public int Age { get; set; }

    /// <summary>Starts the cluster's life, once its members are chosen and evaluated.</summary>
    public void Begin()
    {
        swarm.SortBestFirst(Members.Span);
        swarm.Best(Members[0]).CopyTo(Best);
        Measure();
        (BestValue, FirstRadius, Age) = (swarm.BestValues[Members[0]], Radius, 0);
    }

    /// <summary>Makes a point g if it is better.</summary>
    public void Consider(ReadOnlySpan<double> point, double value)
    {
        if (value > BestValue)
        {
            point.CopyTo(Best);
            BestValue = value;
        }
    }

    public void Measure() => Radius = swarm.BestRadius(Members.Span, _centre);

    /// <summary>Whether more than <paramref name="share"/> of each cluster's bests lie within R0 of the other's centre.</summary>
    public bool Overlaps(Cluster other, double share) =>
        ShareInside(other) > share && other.ShareInside(this) > share;

    public void Absorb(Cluster other)
    {
        Members.AddRange(other.Members);
        Consider(other.Best, other.BestValue);
        FirstRadius = (FirstRadius + other.FirstRadius) / 2;
        Measure();
    }

    public void KeepBest(int count)
    {
        if (Members.Count > count)
        {
            swarm.SortBestFirst(Members.Span);
            Members.RemoveRange(count, Members.Count - count);
            Measure();
        }
    }

    private double ShareInside(Cluster other)
    {
        int inside = 0;
        foreach (int i in Members)
        {
            inside += Geometry.AreCloser(swarm.Best(i), other._centre, other.FirstRadius) ? 1 : 0;
        }

        return (double)inside / Members.Count;
    }
}
