using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>AMP-PSO, FTMPSO, DynDE and mCMAES.</summary>
public class EdolabPeerTests
{
    /// <summary>Runs scatter by about 0.2, so the bound is three standard errors of their mean.</summary>
    [Fact]
    public void Amp_pso_has_its_published_offline_error_on_GMPB_F5()
    {
        BenchmarkRun run = new(new Gmpb { Instance = 5 }, new AmpPso()) { Informed = true };
        double error = Enumerable.Range(1, 3)
            .Average(n => (run with { Number = n }).Execute(TestContext.Current.CancellationToken).Measures["offlineError"]);

        Assert.Equal(2.155, error, 0.35);
    }

    [Fact]
    public void Clusters_merge_until_they_hold_as_much_distance_as_lies_between_them()
    {
        // The first four points hold distances of 45, and the gap to the fifth is 47 or 44.
        Assert.Equal([0, 0, 0, 0, 0], Labels(0, 1, 10, 12, 59));
        Assert.Equal([0, 0, 0, 0, 4], Labels(0, 1, 10, 12, 56));
        Assert.Equal([0, 0, 2], Labels(5, 5, 5));

        static int[] Labels(params double[] places) =>
            [.. new CompleteLinkage(Line.SwarmOf([.. places.Select(x => (x, 0.0))])).Label(Group.OfFirst(places.Length).Span)];
    }

    [Fact]
    public void The_target_grows_with_the_swarms_gained_and_stays_above_the_living_and_within_its_limit()
    {
        PopulationTarget target = new(new AmpPso { MaxPopulation = 200 }, new RandomSource(1));

        Assert.Equal(60 + 20, target.Adjust(swarms: 10, living: 60));
        Assert.Equal(80 + 40, target.Adjust(swarms: 14, living: 70));
        Assert.Equal(120 - 30, target.Adjust(swarms: 11, living: 50));
        Assert.Equal(200, target.Adjust(swarms: 30, living: 150));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(1.1, 21)]
    public void A_swarm_that_does_not_shrink_stagnates_sooner_if_it_is_wide(double wide, int iterations)
    {
        Colony colony = new(Line.SwarmOf((10, 1), (12, 0))) { Members = { 0, 1 } };
        colony.Begin();
        for (int i = 1; i <= iterations; i++)
        {
            colony.MeasureRadius();
            colony.JudgeStagnation(wide);
            Assert.Equal(i == iterations, colony.IsStagnant);
        }
    }

    [Fact]
    public void The_finder_has_converged_when_its_best_is_near_that_of_two_iterations_ago()
    {
        Finder finder = new(1, 1, new RandomSource(1));
        bool ConvergesAt(double place)
        {
            finder.Adopt(0, [place], 0);
            return finder.HasConverged(radius: 1);
        }

        Assert.Equal([false, false, false, false, true], new[] { 10, 10, 15, 15.2, 15.9 }.Select(ConvergesAt));
        finder.ClearHistory();
        Assert.False(ConvergesAt(15.9));
    }

    [Fact]
    public void Ftmpso_spends_nothing_on_trackers_that_sleep()
    {
        int NearTheMinima(Ftmpso options)
        {
            Tracker tracker = new(Square, Goal.Minimize, Options("ftmpso", 8000) with { Algorithm = options, Informed = true });
            List<double[]> late = tracker.Drive(x => Himmelblau(x))[6000..];
            return HimmelblauMinima.Count(minimum => late.Count(x => Geometry.AreCloser(x, minimum, 0.01)) > 50);
        }

        Assert.Equal((1, 4), (NearTheMinima(new Ftmpso()), NearTheMinima(new Ftmpso { SleepSpeed = 0 })));
    }

    [Fact]
    public void A_trial_replaces_a_member_that_is_no_better_and_the_two_worst_give_way_in_any_case()
    {
        DePopulation population = new(new DynDe { DifferentialWeight = 0 }, 1, new RandomSource(1));
        for (int i = 0; i < 6; i++)
        {
            population.Adopt(i, [10 * i], i);
        }

        Batch trials = population.Breed(new Batch(1));
        new double[] { -1, 4, 2, 9, -5, -6 }.CopyTo(trials.Values);
        population.Select(trials);
        Swarm members = population.Particles;

        Assert.Equal([-6, -5, 9, 3, 4, 5], members.BestValues);
        Assert.Equal([50, 30, 50, 50], Enumerable.Range(2, 4).Select(i => members.Best(i)[0]));
        Assert.All([0, 1], (int i) => Assert.InRange(Math.Abs(members.Best(i)[0] - 50), 1e-6, 1));
        Assert.Equal(2, population.Leader);
    }

    [Fact]
    public void Dynde_keeps_a_member_that_is_not_Brownian() => Assert.Equal(
        "Option 'brownian' must be below 'population', 6, but is 6.",
        Assert.Throws<InputException>(new DynDe { Brownian = 6 }.Validate).Message);

    [Fact]
    public void A_Cma_instance_learns_the_shape_of_a_narrow_slanted_valley()
    {
        CmaRates rates = new(samples: 5, dimension: 2);
        CmaInstance instance = new(5, rates, 2, new RandomSource(1));
        static Batch Evaluated(Batch batch)
        {
            for (int i = 0; i < batch.Count; i++)
            {
                (double x, double y) = (batch.Point(i)[0] - 40, batch.Point(i)[1] - 60);
                batch.Values[i] = -((x + y) * (x + y)) - (1e6 * (x - y) * (x - y));
            }

            return batch;
        }

        instance.Restart();
        for (int generation = 0; generation < 200; generation++)
        {
            instance.AcceptAsBests(Evaluated(instance.Learn(Evaluated(instance.Sample(new Batch(2))))));
        }

        Assert.Equal([0.8042, 0.1958], rates.Weights.Select(weight => Math.Round(weight, 4)));
        Assert.InRange(instance.BestValue, -1e-10, 0);
    }
}
