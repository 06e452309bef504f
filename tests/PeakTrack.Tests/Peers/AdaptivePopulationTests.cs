using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

/// <summary>AmQSO and SPSO_AP_AD, which both add particles as they find peaks and measure how far those move.</summary>
public class AdaptivePopulationTests
{
    [Fact]
    public void A_species_is_a_seed_and_the_nearest_of_the_rest()
    {
        List<Species> species = Form(Line.SwarmOf((10, 1), (50, 9), (10.5, 8), (60, 2), (58, 7), (90, 0))).Species;

        Assert.Equal([[1, 4], [2, 0], [3, 5]], species.Select(one => one.Members.ToArray()));
        Assert.Equal([(8, false), (0.5, true), (30, false)], species.Select(one => (one.Size, one.IsTracker)));
    }

    [Fact]
    public void An_excluded_species_still_excludes_worse_ones()
    {
        NearestSpeciation population = Form(Line.SwarmOf((10, 9), (11, 0), (20, 8), (21, 0), (30, 7), (31, 0), (60, 6), (61, 0)));
        population.Exclude(radius: 15);

        Assert.Equal([0, 1, 6, 7], population.Living);
        Assert.Equal([2, 3, 4, 5], population.Grow(4).ToArray().Order());
    }

    [Fact]
    public void Small_trackers_rest_but_the_best_does_not_and_the_limit_tightens_when_all_are_small()
    {
        Deactivation deactivation = new(new SpsoApAd(), dimension: 4);
        bool[] Active(params double[] sizes)
        {
            List<Species> all = [.. sizes.Select(size => new Species { Size = size, IsTracker = size < 1, IsActive = true })];
            deactivation.Apply(all);
            return [.. all.Select(species => species.IsActive)];
        }

        Assert.Equal([true, true, false, true], Active(5, 0.1, 0.6, 0.8));
        Assert.Equal(0.7, deactivation.Limit);
        Assert.Equal([true, true, false, false], Active(5, 0.1, 0.6, 0.6));
        Assert.Equal(0.4 + (0.3 * 0.1), deactivation.Limit, 1e-12);
        Assert.Equal([true, true, true, false], Active(5, 0.1, 0.6, 0.4));

        // A new tracker lifts the limit again, and the next tightening goes further.
        Assert.Equal([true, false, false, false], Active(0.5, 0.1, 0.6, 0.4));
        Assert.Equal(0.4 + (0.3 * 0.01), deactivation.Limit, 1e-12);

        deactivation.Reset(shift: 2);
        Assert.Equal(1.4, deactivation.Limit);
    }

    [Fact]
    public void A_shift_is_measured_from_the_anchor_of_any_member()
    {
        Swarm swarm = Line.SwarmOf((10, 9), (10.5, 8), (50, 5), (70, 4));
        NearestSpeciation population = Form(swarm);
        ShiftAnchors anchors = new(swarm);
        Assert.Null(anchors.Measure(population.Species));

        swarm.Place(0, [12.5], 8);
        swarm.Place(1, [13], 9);
        population.Form(shift: 1);
        Assert.Equal(3, anchors.Measure(population.Species));
    }

    [Fact]
    public void Amqso_takes_the_mean_of_all_shifts_that_its_swarms_have_seen()
    {
        static TrackingSwarm Visiting(params double[] places)
        {
            TrackingSwarm swarm = new(1, 1, new RandomSource(1));
            foreach (double place in places)
            {
                swarm.Adopt(0, [place], 0);
                swarm.MeasureShift();
                swarm.RememberBest();
            }

            return swarm;
        }

        Assert.Null(TrackingSwarm.MeanShift([Visiting(10)]));
        Assert.Equal((1 + 2 + 6) / 3.0, TrackingSwarm.MeanShift([Visiting(10, 11, 13), Visiting(50, 44)]));
    }

    [Theory]
    [InlineData("amqso", 1.1, 3)] // Uniform within the shift, so wider than the first estimate of 1 allows.
    [InlineData("spso-ap-ad", 2.5, 3.5)]
    public void After_a_change_a_tracker_spreads_as_far_as_its_peak_has_been_moving(string name, double least, double most)
    {
        Tracker tracker = new(SearchSpace.Cube(1, 0, 100), Goal.Minimize, Functions.Options(name, 100_000) with { Informed = true });
        for (int peak = 40; peak <= 52; peak += 3)
        {
            tracker.Drive(x => Math.Abs(x[0] - peak), 3000);
            tracker.NotifyChange();
        }

        double[] offsets = [.. tracker.Drive(_ => 0, 5).Select(x => Math.Abs(x[0] - 52)).Order()];

        Assert.Equal(0, offsets[0], 1e-3);
        Assert.InRange(offsets[^1], least, most);
    }

    [Theory]
    [InlineData("amqso", "max-trackers", 25)]
    [InlineData("spso-ap-ad", "max-species", 20)]
    public void The_population_grows_with_the_peaks_found_up_to_its_limit(string name, string limit, int particles)
    {
        Algorithm algorithm = Catalog.BuiltIn.FindAlgorithm(name).With("population", "5").With(limit, "4");
        Optimizer optimizer = algorithm.CreateOptimizer(new(2, new RandomSource(1)));
        OptimaReport report = new(2);
        int most = 0;
        foreach (Batch batch in optimizer.Start(new Batch(2)).Concat(optimizer.Search()).Take(3000))
        {
            for (int i = 0; i < batch.Count; i++)
            {
                batch.Values[i] = Math.Cos(batch.Point(i)[0]) + Math.Cos(batch.Point(i)[1]);
            }

            report.Refill(optimizer);
            most = Math.Max(most, report.Candidates.Count);
        }

        Assert.Equal(particles, most);
    }

    private static NearestSpeciation Form(Swarm swarm)
    {
        NearestSpeciation population = new(swarm, speciesSize: 2);
        population.Grow(swarm.Count);
        population.Form(shift: 1);
        return population;
    }
}
