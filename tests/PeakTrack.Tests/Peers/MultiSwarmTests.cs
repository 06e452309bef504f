using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

public class MultiSwarmTests
{
    // Three swarms on a line have a radius of 100 / 6.
    [Fact]
    public void Exclusion_marks_the_worse_of_a_close_pair_and_a_marked_swarm_excludes_nobody() =>
        Assert.Equal([false, true, false], Marks(new Mqso { AntiConvergence = false }, (10, 9, 0), (20, 8, 0), (30, 7, 0)));

    [Fact]
    public void Anti_convergence_marks_the_worst_swarm_only_when_all_have_converged()
    {
        Assert.Equal([false, true, false], Marks(new Mqso(), (10, 9, 16), (40, 1, 0), (70, 7, 0)));
        Assert.Equal([false, false, false], Marks(new Mqso(), (10, 9, 17), (40, 1, 0), (70, 7, 0)));
    }

    [Fact]
    public void Assuming_more_peaks_lets_swarms_come_closer() =>
        Assert.Equal([false, false, false], Marks(new Mqso { AssumedPeaks = 10 }, (10, 9, 6), (20, 8, 0), (30, 7, 0)));

    [Fact]
    public void Charged_particles_repel_by_the_inverse_square_and_neutral_ones_do_not()
    {
        Mcpso options = new() { Population = 4, CloudShare = 0.75 };
        Swarm swarm = Line.SwarmOf((50.05, 0), (50, 0), (49.9, 0), (50.2, 0));
        swarm.Velocity(1)[0] = 1;
        options.MoveInCloud(swarm, 1, [50], options.Cloud, new RandomSource(1));

        // Q² = 0.005, with 1 / 0.1² from the left and 1 / 0.2² from the right; the old velocity is constricted, the force is not.
        Assert.Equal(0.0707, options.Cloud, 1e-4);
        Assert.Equal(50 + 0.7298 + (0.005 * (100 - 25)), swarm.Position(1)[0], 1e-3);
    }

    [Fact]
    public void A_near_collision_is_held_to_the_speed_limit()
    {
        Swarm swarm = Line.SwarmOf((0, 0), (50, 0), (50, 0), (50.0001, 0));
        new Mcpso { Population = 4, CloudShare = 0.75 }.MoveInCloud(swarm, 1, [50], 0.0707, new RandomSource(1));

        Assert.Equal(30, swarm.Position(1)[0]);
    }

    [Fact]
    public void Quantum_particles_sample_half_a_shift_around_the_best_as_it_is_after_each_evaluation()
    {
        Mqso one = new() { Swarms = 1, Shift = 4 };
        Tracker tracker = new(SearchSpace.Cube(2, -50, 50), Goal.Minimize, new() { Algorithm = one, Seed = 1, Informed = true });
        tracker.Drive(x => Functions.Sphere(x), 10);
        List<double> jumps = [];
        for (int k = 0; k < 200; k++)
        {
            double distance = tracker.Best!.DistanceTo(tracker.Drive(x => Functions.Sphere(x), 1)[0]);
            jumps.AddRange(k % 10 >= 5 ? [distance] : []);
        }

        Assert.InRange(jumps.Max(), 1.9, 2);
    }

    /// <summary>Each swarm has its best at X, a second neutral particle Spread to its right, and a cloud far away.</summary>
    private static bool[] Marks(Mqso options, params (double X, double Value, double Spread)[] swarms)
    {
        MultiSwarmOptimizer optimizer = new(options with { Population = 4, Swarms = swarms.Length }, new(1, new RandomSource(1)));
        foreach ((Subswarm swarm, (double x, double value, double spread)) in optimizer.Swarms.Zip(swarms))
        {
            swarm.Adopt(0, [x], value);
            swarm.Adopt(1, [x + spread], 0);
            swarm.Adopt(2, [0], 0);
            swarm.Adopt(3, [100], 0);
        }

        optimizer.MarkSwarms();
        return [.. optimizer.Swarms.Select(swarm => swarm.IsMarked)];
    }
}
