using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

public class CpsoTests
{
    [Fact]
    public void Clusters_grow_by_their_closest_members_up_to_the_limit()
    {
        // 13 is 2 from the pair's nearest member but 3 from its farthest; 15.5 is left to pair with 40.
        List<Cluster> clusters = Form(new Cpso(), Line.SwarmOf((10, 1), (11, 3), (13, 2), (15.5, 5), (40, 4))).Clusters;

        Assert.Equal([[1, 2, 0], [3, 4]], clusters.Select(cluster => cluster.Members.ToArray()));
        Assert.Equal((15.5, 5, 12.25), (clusters[1].Best[0], clusters[1].BestValue, clusters[1].FirstRadius));
    }

    [Fact]
    public void Clustering_stops_when_no_particle_is_alone() =>
        Assert.Equal(2, Form(new Cpso { ClusterSize = 4 }, Line.SwarmOf((10, 0), (11, 0), (13, 0), (14, 0))).Clusters.Count);

    [Theory]
    [InlineData(52, 1)]
    [InlineData(58, 2)]
    public void Clusters_merge_only_when_each_lies_within_the_others_first_radius(double place, int clusters)
    {
        Swarm swarm = Line.SwarmOf((0, 1), (10, 2), (60, 3), (80, 4));
        Clustering clustering = Form(new Cpso { ClusterSize = 2 }, swarm);
        swarm.Place(0, [49], 1);
        swarm.Place(1, [51], 2);
        swarm.Place(2, [place], 3);
        swarm.Place(3, [place + 1], 4);
        clustering.MergeAndTrim();

        Assert.Equal(clusters, clustering.Clusters.Count);
        Assert.Equal([3, 2], clustering.Clusters[^1].Members);
        Assert.Equal((4, clusters == 1 ? 7.5 : 10), (clustering.Clusters[^1].BestValue, clustering.Clusters[^1].FirstRadius));
    }

    [Fact]
    public void The_inertia_falls_once_a_period_is_known()
    {
        InertiaSchedule schedule = new(knownPeriod: 0);
        schedule.Count(1000);
        Assert.Equal(0.6, schedule.Inertia(age: 50, particles: 10));

        schedule.NoteChange();
        schedule.Count(200);
        Assert.Equal(0.6 - (0.3 * 20 / 80), schedule.Inertia(age: 20, particles: 10), 1e-12);

        schedule.Count(900);
        Assert.Equal(0.3, schedule.Inertia(age: 0, particles: 10));
    }

    [Fact]
    public void The_archive_keeps_a_point_once_and_drops_the_worst_when_full()
    {
        ClusterArchive archive = new(capacity: 2, dimension: 1);
        foreach ((double x, double value) in new (double, double)[] { (10, 1), (10.01, 2), (20, 0), (30, 5), (40, -1) })
        {
            archive.Add([x], value, gathered: true);
        }

        Batch points = new(1);
        archive.AddPointsTo(points);
        Assert.Equal([10.01, 30], points.Coordinates.ToArray());
    }

    [Fact]
    public void The_best_learns_each_coordinate_of_a_particle_that_improved()
    {
        Cpso pair = new() { Population = 2 };
        Tracker tracker = new(Functions.Square, Goal.Maximize, new() { Algorithm = pair, Seed = 1, Informed = true });
        Queue<double> values = new([9, 1, 0, 2, 10, 0]);
        List<double[]> points = tracker.Drive(_ => values.Dequeue(), 6);
        (double[] best, double[] improved) = (points[0], points[3]);

        // The first coordinate helped (10 beats 9), so the second trial keeps it.
        Assert.Equal([improved[0], best[1]], points[4]);
        Assert.Equal(improved, points[5]);
    }

    private static Clustering Form(Cpso options, Swarm swarm)
    {
        Clustering clustering = new(options, swarm);
        clustering.Form();
        return clustering;
    }
}
