using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of AMP-PSO's swarms: some particles of the whole population, and how they are converging.</summary>
internal sealed class Colony(Swarm swarm)
{
    /// <summary>A radius has shrunk if it is below this share of the previous one, to which a small guard is added.</summary>
    private const double Shrink = 0.9, Guard = 1e-6;

    private const double HibernationRadius = 1e-5, HibernatingTerritory = 0.2;

    /// <summary>After this many iterations for each particle without shrinking, even a small swarm is stagnant.</summary>
    private const int Patience = 10;

    private readonly double[] _centre = new double[swarm.Dimension];

    /// <summary>R0, the radius within which it excludes others.</summary>
    private double _territory;
    private int _iterationsWithoutShrinking;

    public Group Members { get; } = [];

    public int Leader { get; private set; }

    public double BestValue => swarm.BestValues[Leader];

    /// <summary>R, the mean distance of the personal bests from their centre.</summary>
    public double Radius { get; private set; }

    public bool IsHibernating { get; set; }

    public bool IsStagnant { get; private set; }

    /// <summary>Starts its life, once it has its members.</summary>
    public void Begin()
    {
        _territory = Radius = swarm.BestRadius(Members.Span, _centre);
        Revive();
        Elect();
    }

    public void Revive() => (IsHibernating, IsStagnant, _iterationsWithoutShrinking) = (false, false, 0);

    /// <summary>Finds g anew.</summary>
    public void Elect()
    {
        Leader = Members[0];
        foreach (int i in Members)
        {
            Leader = swarm.BestValues[i] > BestValue ? i : Leader;
        }
    }

    /// <summary>Takes the values of all members' positions.</summary>
    public void Accept(Batch positions)
    {
        swarm.Accept(Members.Span, positions);
        Elect();
    }

    public void MeasureRadius()
    {
        double before = Radius;
        Radius = swarm.BestRadius(Members.Span, _centre);
        _iterationsWithoutShrinking = Radius < Shrink * (before + Guard) ? 0 : _iterationsWithoutShrinking + 1;
    }

    /// <summary>Makes the leader's position its personal best, even if it is worse.</summary>
    public void AcceptLeap(double value)
    {
        swarm.Place(Leader, swarm.Position(Leader), value);
        _iterationsWithoutShrinking = 0;
        Elect();
    }

    public void HibernateIfConverged()
    {
        if (Radius < HibernationRadius)
        {
            (IsHibernating, IsStagnant, _territory) = (true, false, HibernatingTerritory);
        }
    }

    /// <summary>It is stagnant if it has not shrunk for long, or for a while if its radius is at least this wide.</summary>
    public void JudgeStagnation(double wide) =>
        IsStagnant = !IsHibernating && _iterationsWithoutShrinking > Members.Count * (Radius >= wide ? 1 : Patience);

    public bool Overlaps(Colony other) =>
        Geometry.AreCloser(swarm.Best(Leader), swarm.Best(other.Leader), Math.Min(_territory, other._territory))
        && Enters(other) && other.Enters(this);

    private bool Enters(Colony other)
    {
        foreach (int i in Members)
        {
            if (Geometry.AreCloser(swarm.Position(i), other._centre, other._territory))
            {
                return true;
            }
        }

        return false;
    }
}
