using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>Cuts CPSO's cradle swarm into clusters, and merges those that come to overlap.</summary>
internal sealed class Clustering(Cpso options, Swarm swarm)
{
    private readonly Cluster[] _pool = [.. Enumerable.Range(0, swarm.Count).Select(_ => new Cluster(swarm))];
    private readonly Cluster[] _clusterOf = new Cluster[swarm.Count];
    private readonly PriorityQueue<(int, int), double> _pairs = new();

    public List<Cluster> Clusters { get; } = [];

    /// <summary>
    /// Single linkage with a limit of size, until no particle is alone. Going through the pairs of particles from the closest
    /// does that, since two clusters that are too large to merge stay so.
    /// </summary>
    public void Form()
    {
        _pairs.Clear();
        for (int a = 0; a < swarm.Count; a++)
        {
            (_clusterOf[a] = _pool[a]).Members.Clear();
            _pool[a].Members.Add(a);
            for (int b = 0; b < a; b++)
            {
                _pairs.Enqueue((b, a), Geometry.SquaredDistance(swarm.Best(a), swarm.Best(b)));
            }
        }

        for (int alone = swarm.Count; alone > 0 && _pairs.TryDequeue(out (int A, int B) pair, out _);)
        {
            (Cluster first, Cluster second) = (_clusterOf[pair.A], _clusterOf[pair.B]);
            if (first != second && first.Members.Count + second.Members.Count <= options.ClusterSize)
            {
                alone -= (first.Members.Count == 1 ? 1 : 0) + (second.Members.Count == 1 ? 1 : 0);
                Join(first, second);
            }
        }

        Clusters.Clear();
        foreach (Cluster cluster in _pool)
        {
            if (cluster.Members.Count > 0)
            {
                cluster.Begin();
                Clusters.Add(cluster);
            }
        }
    }

    /// <summary>Makes one cluster of the given particles, when none is left.</summary>
    public void FormOne(Group particles)
    {
        Cluster cluster = _pool[0];
        cluster.Members.Clear();
        cluster.Members.AddRange(particles);
        cluster.Begin();
        Clusters.Add(cluster);
    }

    /// <summary>Merges overlapping clusters until none is left, and then cuts each to its best particles.</summary>
    public void MergeAndTrim()
    {
        Clusters.ForEach(cluster => cluster.Measure());
        while (FindOverlap() is var (first, second))
        {
            first.Absorb(second);
            Clusters.Remove(second);
        }

        foreach (Cluster cluster in Clusters)
        {
            cluster.KeepBest(options.ClusterSize);
        }
    }

    private void Join(Cluster first, Cluster second)
    {
        foreach (int member in second.Members)
        {
            _clusterOf[member] = first;
            first.Members.Add(member);
        }

        second.Members.Clear();
    }

    private (Cluster, Cluster)? FindOverlap()
    {
        for (int a = 0; a < Clusters.Count; a++)
        {
            for (int b = a + 1; b < Clusters.Count; b++)
            {
                if (Clusters[a].Overlaps(Clusters[b], options.Overlap))
                {
                    return (Clusters[a], Clusters[b]);
                }
            }
        }

        return null;
    }
}
