using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;
using static PeakTrack.Lab.Peers.RadiusSpeciation;

namespace PeakTrack.Tests;

public class SpsoTests
{
    [Fact]
    public void A_particle_joins_the_best_seed_in_reach_and_not_the_nearest() =>
        Assert.Equal([1, 1, 2, 3], SeedsOf(new Spso(), (35, 1), (10, 9), (41, 8), (71, 0)));

    [Fact]
    public void A_duplicate_is_surplus_and_takes_no_place_in_a_full_species() =>
        Assert.Equal([0, Surplus, 0, Surplus],
            SeedsOf(new Spso { SpeciesSize = 2, DuplicateTolerance = 0.01 }, (10, 9), (11, 8.995), (12, 8), (13, 7)));

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void By_default_duplicates_do_not_depend_on_the_objectives_units(double unit) => Assert.Equal(
        [0, Surplus, Surplus, 0], SeedsOf(new Spso(), (10, 9 * unit), (11, 9 * unit), (10.005, 8 * unit), (12, 7 * unit)));

    [Fact]
    public void A_lone_seed_that_has_stopped_is_replaced_unless_it_is_the_best_or_marks_a_peak()
    {
        Swarm swarm = Line.SwarmOf((0, 9), (33, 8), (33, 8), (66, 7), (99, 6));
        swarm.Velocity(4)[0] = -5;
        RadiusSpeciation species = new(new Spso(), swarm);

        species.Form();

        Assert.Equal([0, 1, Surplus, Surplus, 4], species.SeedOf);
    }

    [Fact]
    public void The_quantum_variant_keeps_duplicates_and_drops_the_worst_of_several_species()
    {
        Spso quantum = new() { Variant = SpsoVariant.Quantum };

        Assert.Equal([0, 0, Surplus, Surplus], SeedsOf(quantum, (10, 9), (11, 9), (80, 3), (81, 2)));
        Assert.Equal([0, 0], SeedsOf(quantum, (10, 9), (11, 9)));
    }

    [Fact]
    public void At_a_change_the_quantum_variant_spreads_a_species_around_its_seed()
    {
        Spso one = new() { Variant = SpsoVariant.Quantum, Population = 10, SpeciesRadius = 1000, CloudRadius = 2 };
        Tracker tracker = new(SearchSpace.Cube(2, -50, 50), Goal.Minimize, new() { Algorithm = one, Seed = 1, Informed = true });
        tracker.Drive(x => Functions.Sphere(x), 1000);
        Optimum seed = tracker.Best!;
        tracker.NotifyChange();
        double[] distances = [.. tracker.AskBatch().Select(trial => seed.DistanceTo(trial.Point)).Order()];

        Assert.Equal(0, distances[0]);
        Assert.All(distances[1..], distance => Assert.InRange(distance, 0.01, 2));
    }

    private static int[] SeedsOf(Spso options, params (double X, double Value)[] particles)
    {
        Swarm swarm = Line.SwarmOf(particles);
        for (int i = 0; i < swarm.Count; i++)
        {
            swarm.Velocity(i)[0] = 5;
        }

        RadiusSpeciation species = new(options, swarm);
        species.Form();
        return species.SeedOf;
    }
}
