using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of CPSO.</summary>
internal sealed class CpsoOptimizer : PeerOptimizer
{
    private const double Acceleration = 1.7, FreshSpeed = BoxSize / 4, MaxSpeed = BoxSize / 5;

    private readonly Cpso _options;
    private readonly Swarm _swarm;
    private readonly Clustering _clustering;
    private readonly ClusterArchive _archive;
    private readonly InertiaSchedule _schedule;
    private readonly Group _ranking, _replacements;

    public CpsoOptimizer(Cpso options, OptimizerContext context)
        : base(context)
    {
        _options = options;
        _swarm = new Swarm(options.Population, Dimension, Random);
        _clustering = new Clustering(options, _swarm);
        _archive = new ClusterArchive(options.Population, Dimension);
        _schedule = new InertiaSchedule(options.Period);
        _ranking = Group.OfFirst(options.Population);
        _replacements = Group.OfFirst(Math.Min(options.ClusterSize, options.Population));
    }

    private List<Cluster> Clusters => _clustering.Clusters;

    public override IEnumerable<Batch> Start(Batch guesses) => StartCradle(guesses);

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledClusters();
            int particles = CountParticles();
            foreach (Cluster cluster in Clusters)
            {
                Motion motion = new(_schedule.Inertia(cluster.Age++, particles), Acceleration, Acceleration, MaxSpeed);
                foreach (int i in cluster.Members)
                {
                    _swarm.Follow(i, cluster.Best, cluster.BestValue, motion);
                    yield return Counted(Trials.Only(_swarm.Position(i)));
                    if (_swarm.Accept(i, Trials.Value(0)))
                    {
                        for (int j = 0; j < Dimension; j++)
                        {
                            yield return Counted(BestWithCoordinate(cluster, j, _swarm.Position(i)[j]));
                            cluster.Consider(Trials.Point(0), Trials.Value(0));
                        }

                        cluster.Consider(_swarm.Best(i), _swarm.BestValues[i]);
                    }
                }
            }

            _clustering.MergeAndTrim();
            Cluster best = BestCluster();
            while (Detector.Probe(best.Best, best.BestValue) is { } probe)
            {
                yield return Counted(probe);
            }

            ArchiveConvergedClusters();
            if (Clusters.Count == 0)
            {
                yield return Counted(Scatter(_replacements));
                _swarm.Accept(_replacements.Span, Trials);
                _clustering.FormOne(_replacements);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _schedule.NoteChange();
        foreach (Cluster cluster in Clusters)
        {
            _archive.Add(cluster.Best, cluster.BestValue, gathered: false);
        }

        Clusters.Clear();
        Batch saved = new(Dimension);
        _archive.AddPointsTo(saved);
        yield return Counted(saved);
        foreach (Batch batch in StartCradle(saved))
        {
            yield return batch;
        }

        _archive.Clear();
    }

    protected override void ReportCandidates(OptimaReport report)
    {
        _archive.AddPointsTo(report.Candidates);
        foreach (Cluster cluster in Clusters)
        {
            report.AddCandidate(cluster.Best);
            _swarm.ReportCandidates(cluster.Members.Span, report);
        }
    }

    /// <summary>Makes all particles fresh, puts points that are already evaluated over the worst, and clusters them.</summary>
    private IEnumerable<Batch> StartCradle(Batch known)
    {
        yield return Counted(Scatter(_ranking));
        _swarm.Accept(_ranking.Span, Trials);
        _swarm.SortBestFirst(_ranking.Span);
        for (int k = 0; k < Math.Min(known.Count, _swarm.Count); k++)
        {
            _swarm.Place(_ranking[^(k + 1)], known.Point(k), known.Value(k));
        }

        _clustering.Form();
    }

    private Batch Scatter(Group particles)
    {
        foreach (int i in particles)
        {
            _swarm.Scatter(i, FreshSpeed, Random);
        }

        return _swarm.Positions(particles.Span, Trials);
    }

    private Batch Counted(Batch batch)
    {
        _schedule.Count(batch.Count);
        return batch;
    }

    /// <summary>The trial by which g learns one coordinate from a particle that has improved.</summary>
    private Batch BestWithCoordinate(Cluster cluster, int j, double coordinate)
    {
        Trials.Clear();
        Span<double> trial = Trials.Add();
        cluster.Best.CopyTo(trial);
        trial[j] = coordinate;
        return Trials;
    }

    private void ArchiveConvergedClusters()
    {
        for (int c = Clusters.Count - 1; c >= 0; c--)
        {
            if (Clusters[c] is var cluster && cluster.Radius < _options.ConvergenceRadius)
            {
                _archive.Add(cluster.Best, cluster.BestValue, HasGathered(cluster));
                Clusters.RemoveAt(c);
            }
        }
    }

    private bool HasGathered(Cluster cluster) => Settling.HasGathered(_swarm, cluster.Members.Span, cluster.Best, cluster.BestValue);

    private void NoteSettledClusters()
    {
        Settled.Renew();
        _archive.OfferTo(Settled);
        foreach (Cluster cluster in Clusters)
        {
            Settled.Offer(cluster.Best, cluster.BestValue, HasGathered(cluster));
        }
    }

    private int CountParticles()
    {
        int particles = 0;
        foreach (Cluster cluster in Clusters)
        {
            particles += cluster.Members.Count;
        }

        return particles;
    }

    private Cluster BestCluster()
    {
        Cluster best = Clusters[0];
        foreach (Cluster cluster in Clusters)
        {
            best = cluster.BestValue > best.BestValue ? cluster : best;
        }

        return best;
    }
}
