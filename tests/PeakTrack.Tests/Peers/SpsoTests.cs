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
        Assert.Equal([0, Surplus, 0, Surplus], SeedsOf(new Spso { SpeciesSize = 2 }, (10, 9), (11, 8.995), (12, 8), (13, 7)));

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
        RadiusSpeciation species = new(options, swarm);
        species.Form();
        return species.SeedOf;
    }
}
