using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>Self-organized random immigrants (Tinós and Yang), as the SOMPSO reconstruction carries them over to a ring.</summary>
internal sealed class Immigration(Sompso options, Swarm swarm, Ring ring, RandomSource random)
{
    /// <summary>The particles that the latest wave made fresh.</summary>
    public Group Newcomers { get; } = [];

    /// <summary>Replaces the worst particle and its neighbours, but never the best particle.</summary>
    public void ReplaceWorst()
    {
        double[] values = options.WorstByPosition ? swarm.Values : swarm.BestValues;
        int worst = 0, leader = swarm.Leader;
        for (int i = 1; i < values.Length; i++)
        {
            worst = values[i] < values[worst] ? i : worst;
        }

        // A chain of replacements lasts as long as the worst particle is one of its own.
        if (!ring.IsProtected[worst])
        {
            Array.Clear(ring.IsProtected);
        }

        Newcomers.Clear();
        for (int k = -options.ImmigrantRadius; k <= options.ImmigrantRadius; k++)
        {
            if ((worst + k + swarm.Count) % swarm.Count is var i && i != leader)
            {
                swarm.Scatter(i, SwarmMoves.FreshSpeed, random);
                ring.IsProtected[i] = options.ProtectImmigrants;
                Newcomers.Add(i);
            }
        }
    }
}
