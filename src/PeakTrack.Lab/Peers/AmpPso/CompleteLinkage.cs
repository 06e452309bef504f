using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>
/// AMP-PSO's clustering. It merges the two clusters whose farthest members are closest, until the distances within clusters
/// add up to as much as the gaps between them.
/// </summary>
internal sealed class CompleteLinkage(Swarm swarm)
{
    private readonly int[] _labels = new int[swarm.Count];
    private readonly Group _clusters = [];

    /// <summary>For each pair of clusters: the least, the greatest and the sum of the distances between their members.</summary>
    private (double Nearest, double Farthest, double Sum)[] _links = [];

    /// <summary>Labels each of the particles with the place, among them, of its cluster's first member.</summary>
    public ReadOnlySpan<int> Label(ReadOnlySpan<int> particles)
    {
        Span<int> labels = _labels.AsSpan(0, particles.Length);
        Begin(particles);
        double within = 0;
        while (_clusters.Count > 1)
        {
            (int kept, int joined, double between) = Survey();

            // Identical points have no gaps, and must still make a swarm.
            if (within >= between && _clusters.Count < particles.Length)
            {
                break;
            }

            within += Link(kept, joined).Sum;
            Merge(kept, joined);
            labels.Replace(joined, kept);
        }

        return labels;
    }

    private ref (double Nearest, double Farthest, double Sum) Link(int a, int b)
    {
        (int low, int high) = (Math.Min(a, b), Math.Max(a, b));
        return ref _links[(high * (high - 1) / 2) + low];
    }

    private void Begin(ReadOnlySpan<int> particles)
    {
        // Twice the room that the pairs need, so that it seldom grows.
        if (_links.Length < particles.Length * (particles.Length - 1) / 2)
        {
            _links = new (double, double, double)[particles.Length * particles.Length];
        }

        _clusters.Clear();
        for (int a = 0; a < particles.Length; a++)
        {
            _clusters.Add(_labels[a] = a);
            for (int b = 0; b < a; b++)
            {
                double distance = Geometry.Distance(swarm.Best(particles[a]), swarm.Best(particles[b]));
                Link(a, b) = (distance, distance, distance);
            }
        }
    }

    /// <summary>The pair to merge next, and the sum of the gaps between all clusters.</summary>
    private (int Kept, int Joined, double Between) Survey()
    {
        (int kept, int joined, double least, double between) = (0, 0, double.PositiveInfinity, 0);
        ReadOnlySpan<int> clusters = _clusters.Span;
        for (int k = 1; k < clusters.Length; k++)
        {
            foreach (int earlier in clusters[..k])
            {
                (double nearest, double farthest, _) = Link(earlier, clusters[k]);
                between += nearest;
                if (farthest < least)
                {
                    (kept, joined, least) = (earlier, clusters[k], farthest);
                }
            }
        }

        return (kept, joined, between);
    }

    private void Merge(int kept, int joined)
    {
        _clusters.Remove(joined);
        foreach (int other in _clusters)
        {
            if (other != kept)
            {
                var (first, second) = (Link(kept, other), Link(joined, other));
                Link(kept, other) =
                    (Math.Min(first.Nearest, second.Nearest), Math.Max(first.Farthest, second.Farthest), first.Sum + second.Sum);
            }
        }
    }
}
