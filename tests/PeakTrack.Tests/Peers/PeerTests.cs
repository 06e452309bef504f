using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>What all comparison algorithms promise beyond the contract of every algorithm.</summary>
public class PeerTests
{
    public static TheoryData<string> Names =>
        [.. Catalog.BuiltIn.Algorithms.Where(peer => peer.GetType().Assembly == typeof(Catalog).Assembly && !IsBaseline(peer))
            .Select(peer => peer.Name)];

    [Theory, MemberData(nameof(Names))]
    public void Population_sets_the_size_of_the_first_swarm(string name)
    {
        foreach (int size in new[] { 5, 20, 100 })
        {
            Algorithm sized = Catalog.BuiltIn.FindAlgorithm(name).With("population", Text.Of(size));
            Tracker tracker = new(Square, Goal.Minimize, Options(name, 3000) with { Algorithm = sized });

            Assert.Equal(size, tracker.Available);
            Assert.Equal(3000, tracker.Run(Sphere, TestContext.Current.CancellationToken).Evaluations);
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Each_option_at_its_least_survives_changes(string name)
    {
        Algorithm peer = Catalog.BuiltIn.FindAlgorithm(name);
        foreach (Setting setting in peer.GetSettings().Where(setting => setting.Allowed.Contains(" from ", StringComparison.Ordinal)))
        {
            Algorithm least = peer.With(setting.Name, setting.Allowed.Split(' ')[^3]);

            Assert.Equal(3000, new BenchmarkRun(new MovingPeaks { Environments = 3, Period = 1000 }, least)
                .Execute(TestContext.Current.CancellationToken).Evaluations);
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Guesses_lead_it_to_wells_that_it_would_not_find(string name)
    {
        SearchSpace space = SearchSpace.Cube(5, -5, 5);
        double[] first = [4, 4, 4, 4, 4], second = [-4, -4, -4, -4, -4];
        double Wells(ReadOnlySpan<double> x) =>
            Math.Min(Geometry.Distance(x, first), Geometry.Distance(x, second)) is < 1 and var d ? d - 100 : Sphere(x);
        Tracker tracker = new(space, Goal.Minimize, Options(name, 20_000) with
        {
            Guesses = [[4.3, 4, 4, 4, 4], [-4, -4.3, -4, -4, -4]],
        });

        Assert.InRange(tracker.Run(Wells, TestContext.Current.CancellationToken).Best!.Value, -100, -99.75);
        Assert.All([first, second], well => Assert.Contains(tracker.GetCandidates(), point => Geometry.Distance(point, well) < 0.31));
    }

    [Theory, MemberData(nameof(Names))]
    public void A_long_run_allocates_next_to_nothing(string name)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(name, 150_000));
        Func<ReadOnlySpan<double>, double> objective = Himmelblau;
        long AllocatedBy(long evaluations)
        {
            while (tracker.Evaluations < evaluations)
            {
                tracker.Advance(objective, long.MaxValue);
            }

            return GC.GetAllocatedBytesForCurrentThread();
        }

        long warm = AllocatedBy(50_000);

        // One smallest object in each iteration of 100 evaluations would make 24,000 bytes.
        Assert.InRange(AllocatedBy(150_000) - warm, 0, 20_000);
    }

    [Theory]
    [InlineData("spso", 100)]
    [InlineData("ring-pso", 100)]
    [InlineData("mqso", 100)]
    [InlineData("mcpso", 100)]
    public void A_change_revalues_every_personal_best(string name, int particles)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(name, 2000) with { Informed = true });
        tracker.Drive(x => Himmelblau(x), 1000);
        double[][] bests = [.. tracker.GetCandidates().TakeLast(particles)];
        tracker.NotifyChange();

        Assert.Equal(bests, tracker.Drive(x => Himmelblau(x), particles));
    }

    [Theory]
    [InlineData("ring-pso")]
    [InlineData("sompso")]
    [InlineData("cpso")]
    [InlineData("mqso")]
    [InlineData("mcpso")]
    public void An_asynchronous_swarm_moves_one_particle_at_a_time(string name)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(name, 2000) with { Informed = true });
        tracker.Drive(x => Himmelblau(x), 100);

        for (int i = 0; i < 50; i++)
        {
            Assert.Equal(1, tracker.Available);
            tracker.Drive(x => Himmelblau(x), 1);
        }
    }

    [Fact]
    public void Sompso_says_that_it_is_a_reconstruction() => Assert.Contains("reconstruction", new Sompso().Description);
}
