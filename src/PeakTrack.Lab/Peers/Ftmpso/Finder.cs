using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>FTMPSO's swarm that seeks new peaks.</summary>
internal sealed class Finder(int size, int dimension, RandomSource random) : Subswarm(size, dimension, random)
{
    /// <summary>Its best after each of the last two iterations, in turns.</summary>
    private readonly double[][] _history = [new double[dimension], new double[dimension]];
    private readonly Group _ranking = Group.OfFirst(size);
    private long _iterations;

    public override void Restart()
    {
        base.Restart();
        ClearHistory();
    }

    public void ClearHistory() => _iterations = 0;

    /// <summary>Ends an iteration, and returns whether g is within the radius of where it was two iterations ago.</summary>
    public bool HasConverged(double radius)
    {
        double[] earlier = _history[_iterations % 2];
        bool converged = _iterations++ >= 2 && BestValue != Score.Failed && Geometry.AreCloser(Best, earlier, radius);
        Best.CopyTo(earlier);
        return converged;
    }

    /// <summary>Puts a tracker's particles on the best personal bests, with their velocities.</summary>
    public void HandOver(Subswarm tracker)
    {
        Particles.SortBestFirst(_ranking.Span);
        for (int k = 0; k < tracker.Particles.Count; k++)
        {
            int i = _ranking[k];
            tracker.Adopt(k, Particles.Best(i), Particles.BestValues[i]);
            Particles.Velocity(i).CopyTo(tracker.Particles.Velocity(k));
        }
    }
}
