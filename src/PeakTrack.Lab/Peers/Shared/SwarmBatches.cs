using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>Carries parts of a swarm into a batch, and their values back.</summary>
internal static class SwarmBatches
{
    /// <summary>Fills the batch with one point, for an asynchronous update.</summary>
    public static Batch Only(this Batch batch, ReadOnlySpan<double> point)
    {
        batch.Clear();
        batch.Add(point);
        return batch;
    }

    public static Batch Positions(this Swarm swarm, ReadOnlySpan<int> particles, Batch batch)
    {
        batch.Clear();
        foreach (int i in particles)
        {
            batch.Add(swarm.Position(i));
        }

        return batch;
    }

    public static void Accept(this Swarm swarm, ReadOnlySpan<int> particles, Batch batch)
    {
        for (int k = 0; k < particles.Length; k++)
        {
            swarm.Accept(particles[k], batch.Value(k));
        }
    }

    /// <summary>Takes new values for all personal bests, from a batch made by <see cref="Swarm.Bests"/>.</summary>
    public static void RevalueBests(this Swarm swarm, Batch batch) => batch.Values.CopyTo(swarm.BestValues);

    /// <summary>Drops the values of all personal bests, so that each particle's next evaluation sets p = x.</summary>
    public static void ForgetBests(this Swarm swarm) => Array.Fill(swarm.BestValues, Score.Failed);

    public static void ReportCandidates(this Swarm swarm, ReadOnlySpan<int> particles, OptimaReport report)
    {
        foreach (int i in particles)
        {
            report.AddCandidate(swarm.Best(i));
        }
    }
}
