using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The neighbourhoods of particles that each see the one before and the one after them.</summary>
internal sealed class Ring(Swarm swarm)
{
    /// <summary>Particles with different flags do not guide each other. Only SOMPSO sets any.</summary>
    public bool[] IsProtected { get; } = new bool[swarm.Count];

    /// <summary>
    /// For each particle, the best of its neighbourhood when <see cref="ChooseGuides"/> last ran; itself among equals.
    /// </summary>
    public int[] Guides { get; } = new int[swarm.Count];

    public int Before(int i) => (i == 0 ? swarm.Count : i) - 1;

    public int After(int i) => i + 1 == swarm.Count ? 0 : i + 1;

    /// <summary>Whether neither neighbour is better, protected or not.</summary>
    public bool IsLocalBest(int i) =>
        swarm.BestValues[i] >= swarm.BestValues[Before(i)] && swarm.BestValues[i] >= swarm.BestValues[After(i)];

    public void ChooseGuides()
    {
        for (int i = 0; i < Guides.Length; i++)
        {
            Guides[i] = Better(Better(i, Before(i)), After(i));
        }
    }

    private int Better(int guide, int neighbour) =>
        IsProtected[neighbour] == IsProtected[guide] && swarm.BestValues[neighbour] > swarm.BestValues[guide] ? neighbour : guide;
}
