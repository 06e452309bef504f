using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

public class SharedMechanicsTests
{
    [Fact]
    public void The_exclusion_radius_is_the_published_one() => Assert.Equal(31.55, Exclusion.Radius(10, 5), 0.005);

    [Fact]
    public void Jumps_fill_a_ball_evenly_by_volume()
    {
        RandomSource random = new(1);
        Swarm swarm = new(1, 3, random);
        double[] centre = [50, 50, 50];
        double[] distances = [.. Enumerable.Range(0, 4000).Select(_ =>
        {
            swarm.JumpIntoBall(0, centre, 2, random);
            return Geometry.Distance(swarm.Position(0), centre);
        })];

        Assert.InRange(distances.Max(), 1.99, 2);
        Assert.Equal(1 / 8.0, distances.Count(distance => distance < 1) / 4000.0, 0.02);
    }

    [Fact]
    public void The_spread_is_the_widest_range_of_a_coordinate()
    {
        Swarm swarm = new(3, 2, new RandomSource(1));
        swarm.Place(0, [1, 10], 0);
        swarm.Place(1, [4, 17], 0);
        swarm.Place(2, [90, 12], 0);

        Assert.Equal(7, swarm.Spread([0, 1]));
        Assert.Equal(89, swarm.Spread([0, 1, 2]));
    }

    [Fact]
    public void A_group_has_gathered_although_one_member_is_held_elsewhere()
    {
        Swarm swarm = Line.SwarmOf((10, 5), (10.01, 4), (9.98, 3), (70, 4.5));

        Assert.True(Settling.HasGathered(swarm, [0, 1, 2, 3], 0));
        Assert.False(Settling.HasGathered(swarm, [0, 1, 3], 0));
        Assert.False(Settling.HasGathered(swarm, [0], 0));
    }

    [Fact]
    public void A_flat_top_counts_only_when_lower_ground_is_in_sight()
    {
        Swarm swarm = Line.SwarmOf((10, 5), (14, 5), (19, 5));
        Assert.False(Settling.HasGathered(swarm, [0, 1, 2], 0));

        swarm.Accept(2, 1);
        Assert.True(Settling.HasGathered(swarm, [0, 1, 2], 0));
    }

    [Fact]
    public void An_optimum_passes_to_the_best_leader_near_it_and_sinks_only_at_a_change()
    {
        SettledOptima settled = new(1);
        double[] After(params (double X, double Value, bool Gathered)[] leaders)
        {
            settled.Renew();
            Array.ForEach(leaders, leader => settled.Offer([leader.X], leader.Value, leader.Gathered));
            OptimaReport report = new(1);
            settled.Report(report);
            return report.Optima.Coordinates.ToArray();
        }

        Assert.Equal([10], After((10, 5, true), (50, 9, false)));
        Assert.Equal([9], After((12, 6, false), (9, 7, false), (14, 8, false)));
        settled.NoteChange();
        Assert.Equal([8], After((8, 2, false), (10, 1, false)));
        Assert.Empty(After((8.5, 1, false)));
    }
}
