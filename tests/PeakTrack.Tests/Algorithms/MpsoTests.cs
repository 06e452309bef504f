using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Mpso;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Tests;

public class MpsoTests
{
    [Fact]
    public void Speciation_follows_the_papers_figure_2()
    {
        // On the ring: s1 at 1, s3 at 3, and p between them. s2, at 5, is within r0 of s1.
        Swarm swarm = Particles((70, 1), (20, 9), (40, 2), (60, 7), (90, 3), (25, 8));
        RingSpeciation species = new(new Mpso { RingRadius = 1 }, swarm);

        species.Form();

        Assert.Equal([1, 3], species.Seeds);
        Assert.Equal([1, 1, 1, 3, 3, 5], species.Guides);
        Assert.Equal([0, 1, 2], Assert.Single(species.Full).Members);
        Assert.Equal(Score.Failed, swarm.BestValues[5]);
        Assert.NotEqual(25, swarm.Position(5)[0]);
    }

    [Fact]
    public void A_full_species_stays_together_under_its_best_member()
    {
        Swarm swarm = Particles((20, 9), (40, 1), (60, 2), (80, 3));
        RingSpeciation species = new(new Mpso { RingRadius = 1 }, swarm);
        species.Form();
        swarm.Place(1, [40], 10);
        swarm.Place(2, [60], 99);

        species.ElectSeeds();
        species.Form();

        Assert.Equal([3, 0, 1], Assert.Single(species.Full).Members);
        Assert.Equal([1, 1, 2, 1], species.Guides);
    }

    [Fact]
    public void Of_two_full_species_on_one_peak_the_worse_is_scattered()
    {
        Swarm swarm = Particles((0, 0), (20, 8), (0, 0), (0, 0), (60, 9), (0, 0));
        RingSpeciation species = new(new Mpso { RingRadius = 1 }, swarm);
        species.Form();
        Assert.Equal(2, species.Full.Count);
        swarm.Place(1, [55], 8.5);

        species.Form();

        Assert.Equal(4, Assert.Single(species.Full).Seed);
        Assert.All(swarm.BestValues[..3], value => Assert.Equal(Score.Failed, value));
    }

    [Fact]
    public void Without_the_added_rule_two_full_species_share_a_peak()
    {
        Swarm swarm = Particles((0, 0), (20, 8), (0, 0), (0, 0), (60, 9), (0, 0));
        RingSpeciation species = new(new Mpso { RingRadius = 1, DissolveRivals = false }, swarm);
        species.Form();
        swarm.Place(1, [55], 8.5);

        species.Form();

        Assert.Equal([4, 1], species.Seeds);
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(0, 0)]
    public void A_reinitialized_particle_gets_a_random_velocity(double limit, double least)
    {
        Swarm swarm = Particles((70, 1), (20, 9), (40, 2), (60, 7), (90, 3), (25, 8));

        new RingSpeciation(new Mpso { RingRadius = 1, FreshSpeed = limit }, swarm).Form();

        Assert.InRange(Math.Abs(swarm.Velocity(5)[0]), least, limit);
    }

    [Fact]
    public void Diversity_is_the_mean_distance_from_the_centre() => // Eq. 3: the centre is 3, the distances 2, 1 and 3.
        Assert.Equal(2, Particles((1, 0), (2, 0), (6, 0)).PositionRadius([0, 1, 2]), 1e-12);

    [Theory]
    [InlineData(true, new[] { 1, 0.5, 0.5, 0.25, 0.125, 0.1, 0.2 })]
    [InlineData(false, new[] { 1.0, 1, 1, 1, 1, 1, 1 })]
    public void The_probability_follows_equation_4(bool adapt, double[] expected)
    {
        LocalSearchSchedule schedule = new(new Mpso { AdaptProbability = adapt });

        Assert.Equal(expected, new[] { 9, 8, 8, 7, 6, 5, 6 }.Select(diversity =>
        {
            double probability = schedule.ProbabilityOf(diversity);
            schedule.NoteSearch(diversity);
            return probability;
        }));
    }

    [Fact]
    public void Equation_4_passes_over_a_species_that_ran_no_local_search()
    {
        LocalSearchSchedule schedule = new(new Mpso());
        schedule.NoteSearch(9);

        Assert.Equal([0.5, 0.5, 0.5, 1], new[] { 3.0, 2, 4, 10 }.Select(schedule.ProbabilityOf));
    }

    [Theory]
    [InlineData(true, new[] { 5, 2, 2, 1, 1, 2, 5 })]
    [InlineData(false, new[] { 5, 5, 5, 5, 5, 5, 5 })]
    public void The_step_count_follows_equations_5_and_6(bool adapt, int[] expected)
    {
        LocalSearchSchedule schedule = new(new Mpso { AdaptSteps = adapt, Beta = 0.4 });

        Assert.Equal(expected, new[] { 9, 1, 5, 1, 1, 9, 9 }.Select(valid =>
        {
            schedule.Review(valid, 10);
            return schedule.Steps;
        }));
    }

    [Fact]
    public void Rwde_keeps_its_step_after_a_success_and_halves_it_after_a_failure()
    {
        Swarm swarm = Particles((50, 0));
        LocalWalk walk = new(new Mpso(), swarm, new RandomSource(1));
        walk.Begin(0);
        double[] trial = [0];

        Assert.True(walk.UsesRwde);
        Assert.Equal([0.5, 0.5, 0.25, 0.125], new[] { 1, -1, 1, 2 }.Select(value =>
        {
            walk.Propose(trial);
            double step = Math.Abs(trial[0] - swarm.Position(0)[0]);
            walk.Accept(trial, value);
            return step;
        }));
        Assert.Equal((trial[0], 2), (swarm.Best(0)[0], swarm.BestValues[0]));
    }

    [Fact]
    public void Ncls_pulls_a_particle_towards_its_personal_best()
    {
        Swarm swarm = Particles((50, 10));
        (swarm.Position(0)[0], swarm.Values[0]) = (40, 0);
        LocalWalk walk = new(new Mpso { NclsSigma = 0, NclsSpeed = 0 }, swarm, new RandomSource(7));
        RandomSource twin = new(7);
        twin.Uniform();
        twin.Normal();
        double[] trial = [0];

        walk.Begin(0);
        walk.Propose(trial);

        Assert.False(walk.UsesRwde);
        Assert.Equal(40 + (1.4962 * twin.Uniform() * 10), trial[0], 1e-12);
        Assert.True(walk.Accept(trial, 5));
        Assert.Equal((trial[0], 50), (swarm.Position(0)[0], swarm.Best(0)[0]));
    }

    [Fact]
    public void A_particle_stops_at_a_wall()
    {
        Swarm swarm = Particles((99, 0));
        swarm.Velocity(0)[0] = 10;

        swarm.Fly(0, [99], new Motion(0.5, 1, 1, 100));

        Assert.Equal((100, 0), (swarm.Position(0)[0], swarm.Velocity(0)[0]));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(7, 5)]
    public void The_vectorized_flight_gives_the_bits_of_single_ones(int count, int dimension)
    {
        Swarm together = new(count, dimension, new RandomSource(1)), singly = new(count, dimension, new RandomSource(1));
        int[] guides = [.. Enumerable.Range(0, count).Select(i => i / 3)];
        Motion motion = new(0.9, 2, 2, 40);
        for (int step = 0; step < 20; step++)
        {
            together.FlyAll(guides, motion);
            for (int i = 0; i < count; i++)
            {
                singly.Fly(i, singly.Best(guides[i]), motion);
                Assert.Equal(singly.Position(i), together.Position(i));
                Assert.Equal(singly.Velocity(i), together.Velocity(i));
            }
        }
    }

    [Fact]
    public void Remembered_optima_replace_the_worst_seeds_where_they_are_better()
    {
        Swarm swarm = Particles((10, 5), (30, 1), (50, 9));
        OptimaMemory memory = new(capacity: 2);
        memory.Add([60], 0);
        memory.Add([70], 1);
        memory.Add([90], 2);
        Batch revalued = memory.Points(new Batch(1));
        Assert.Equal([70, 90], revalued.Coordinates.ToArray());
        (revalued.Values[0], revalued.Values[1]) = (7, 4);

        memory.Retrieve(revalued, swarm, [0, 1, 2]);

        Assert.Equal([5, 7, 9], swarm.BestValues);
        Assert.Equal((70, 0), (swarm.Best(1)[0], memory.Count));
    }

    [Fact]
    public void A_better_point_beside_a_remembered_one_shows_that_it_is_on_a_slope()
    {
        OptimaMemory memory = new(capacity: 3);
        memory.Add([10], 5);
        memory.Add([50], 5);
        memory.Add([90], 5);

        for (int entry = 0; entry < memory.Count; entry++)
        {
            memory.ReviewNext(Particles((11, 6), (50.001, 6), (60, 9), (91, 4)));
        }

        Assert.Equal([true, false, false], memory.Entries.Select(entry => entry.IsOnASlope));
    }

    [Fact]
    public void The_memory_lets_two_species_find_four_optima()
    {
        // So small a swarm finds all four in nine runs of ten.
        TrackerResult Run(double r2) => Tracker.Minimize(Functions.Himmelblau, Functions.Square,
            new TrackerOptions { Algorithm = new Mpso { Population = 10, ConvergenceRadius = r2 }, Budget = 30_000, Seed = 4 });

        IReadOnlyList<Optimum> optima = Run(1e-4).Optima;

        Assert.All(Functions.HimmelblauMinima, minimum => Assert.Single(optima, optimum => optimum.DistanceTo(minimum) < 1e-3));
        Assert.InRange(Run(0).Optima.Count, 1, 2);
    }

    [Fact]
    public void Local_search_beats_none_by_a_wide_margin()
    {
        static double Error(LocalSearchOperator moves) => Enumerable.Range(1, 5).Average(n =>
            new BenchmarkRun(new MovingPeaks { Environments = 40 }, new Mpso { Operator = moves }) { Number = n }
                .Execute(TestContext.Current.CancellationToken).Measures["errorBeforeChange"]);

        Assert.True(2 * Error(LocalSearchOperator.Adaptive) < Error(LocalSearchOperator.None));
    }

    /// <summary>A swarm in one dimension.</summary>
    private static Swarm Particles(params (double X, double Value)[] particles)
    {
        Swarm swarm = new(particles.Length, 1, new RandomSource(1));
        for (int i = 0; i < particles.Length; i++)
        {
            swarm.Place(i, [particles[i].X], particles[i].Value);
        }

        return swarm;
    }
}
