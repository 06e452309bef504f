using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>One of several swarms, whose particles all follow its best, g.</summary>
internal class Subswarm(int size, int dimension, RandomSource random)
{
    public Swarm Particles { get; } = new(size, dimension, random);

    /// <summary>The particle whose personal best is g.</summary>
    public int Leader { get; private set; }

    public ReadOnlySpan<double> Best => Particles.Best(Leader);

    public double BestValue => Particles.BestValues[Leader];

    /// <summary>Whether exclusion or anti-convergence has condemned it.</summary>
    public bool IsMarked { get; set; }

    protected RandomSource Random { get; } = random;

    public static T BestOf<T>(List<T> swarms)
        where T : Subswarm => Extreme(swarms, 1);

    public static T WorstOf<T>(List<T> swarms)
        where T : Subswarm => Extreme(swarms, -1);

    public static void ReportCandidates<T>(List<T> swarms, OptimaReport report)
        where T : Subswarm
    {
        foreach (T swarm in swarms)
        {
            swarm.Particles.ReportCandidates(report);
        }
    }

    /// <summary>Makes all particles fresh and at rest, and forgets the past.</summary>
    public virtual void Restart()
    {
        for (int i = 0; i < Particles.Count; i++)
        {
            Particles.Reinitialize(i);
        }

        IsMarked = false;
    }

    /// <summary>Moves all particles by a PSO step, and fills the batch with them.</summary>
    public Batch Fly(Batch batch)
    {
        for (int i = 0; i < Particles.Count; i++)
        {
            Particles.Follow(i, Leader, SwarmMoves.Constricted);
        }

        return Particles.Positions(batch);
    }

    /// <summary>Moves one particle to g, and the others into a cube around it.</summary>
    public void SpreadAroundBest(double halfWidth)
    {
        for (int i = 0; i < Particles.Count; i++)
        {
            Particles.JumpIntoCube(i, Best, i == 0 ? 0 : halfWidth, Random);
        }
    }

    /// <summary>The asynchronous update: takes one particle's value, and renews g at once.</summary>
    public void Accept(int i, double value)
    {
        if (Particles.Accept(i, value) && value > BestValue)
        {
            Leader = i;
        }
    }

    /// <summary>The synchronous update: takes the values of all positions, and then renews g.</summary>
    public void Accept(Batch positions)
    {
        Particles.Accept(positions);
        Leader = Particles.Leader;
    }

    /// <summary>Takes the values of all positions, and sets p = x.</summary>
    public void AcceptAsBests(Batch positions)
    {
        Particles.ForgetBests();
        Accept(positions);
    }

    /// <summary>Makes an evaluated point g if it is better. No particle moves.</summary>
    public void Improve(ReadOnlySpan<double> point, double value)
    {
        if (value > BestValue)
        {
            point.CopyTo(Particles.Best(Leader));
            Particles.BestValues[Leader] = value;
        }
    }

    public void RevalueBests(Batch bests)
    {
        Particles.RevalueBests(bests);
        Leader = Particles.Leader;
    }

    /// <summary>Puts an evaluated point in the place of a particle.</summary>
    public void Adopt(int i, ReadOnlySpan<double> point, double value)
    {
        Particles.Place(i, point, value);
        Leader = Particles.Leader;
    }

    private static T Extreme<T>(List<T> swarms, int sign)
        where T : Subswarm
    {
        T extreme = swarms[0];
        foreach (T swarm in swarms)
        {
            extreme = sign * swarm.BestValue > sign * extreme.BestValue ? swarm : extreme;
        }

        return extreme;
    }
}
