using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

/// <summary>The plain ring swarm, and the SOMPSO reconstruction that builds on it.</summary>
public class RingTests
{
    private readonly Swarm _swarm = Line.SwarmOf((0, 3), (1, 3), (2, 1), (3, 9), (4, 2), (5, 4), (6, 5));

    [Fact]
    public void The_guide_is_the_best_of_three_and_oneself_among_equals()
    {
        Ring ring = new(_swarm);
        ring.ChooseGuides();

        Assert.Equal([6, 1, 3, 3, 3, 6, 6], ring.Guides);
        Assert.Equal([1, 3, 6], Enumerable.Range(0, 7).Where(ring.IsLocalBest));
    }

    [Fact]
    public void Immigrants_and_the_others_do_not_guide_each_other()
    {
        Ring ring = new(_swarm);
        ring.IsProtected[4] = ring.IsProtected[5] = ring.IsProtected[1] = true;
        ring.ChooseGuides();

        Assert.Equal([6, 1, 3, 3, 5, 5, 6], ring.Guides);
    }

    [Fact]
    public void Immigrants_spare_the_best_and_stay_protected_while_the_worst_is_one_of_them()
    {
        Ring ring = new(_swarm);
        Immigration immigration = new(new Sompso(), _swarm, ring, new RandomSource(1));
        int[] ProtectedAfter(params double[] values)
        {
            values.CopyTo(_swarm.BestValues, 0);
            immigration.ReplaceWorst();
            return [.. Enumerable.Range(0, 7).Where(i => ring.IsProtected[i])];
        }

        Assert.Equal([1, 2], ProtectedAfter(3, 3, 1, 9, 2, 4, 5));
        Assert.Equal([0, 1, 2], ProtectedAfter(3, 0, 1, 9, 2, 4, 5));
        Assert.Equal([0, 5, 6], ProtectedAfter(3, 3, 3, 9, 2, 4, 1));
        Assert.Equal([3], _swarm.Best(3).ToArray());
    }

    [Theory]
    [InlineData(SompsoSearchers.Best, 1)]
    [InlineData(SompsoSearchers.All, 7)]
    public void An_iteration_of_the_reconstruction_is_flight_then_local_search_then_immigrants(SompsoSearchers searchers, int walks)
    {
        Sompso options = new() { Population = 7, Steps = 2, ImmigrantRadius = 0, Searchers = searchers };
        Tracker tracker = new(Functions.Square, Goal.Minimize, new() { Algorithm = options, Seed = 1, Informed = true });
        int[] sizes = [.. Enumerable.Range(0, 12).Select(_ => tracker.Drive(x => Functions.Sphere(x), tracker.Available).Count)];

        Assert.Equal([7, 1, 1, 1, 1, 1, 1, 1, walks, walks, 1, 1], sizes);
    }
}
