using PeakTrack.Algorithms;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>The simple trackers, which follow one point with a fixed step and list no optima.</summary>
public class BaselineTests
{
    public static TheoryData<string> Names => [.. Catalog.BuiltIn.Algorithms.Where(IsBaseline).Select(baseline => baseline.Name)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The figures are those of independent implementations in Python, over several seeds.</summary>
    [Theory]
    [InlineData("gp-ucb", "hartmann3-in-time", 4, 0.035, 0.147)]
    [InlineData("spsa", "tuning", 8, 0.178, 0.217)]
    public void Its_regrets_are_near_those_of_another_implementation(
        string name, string problem, int runs, double reported, double paid)
    {
        RunResult[] results = Execute(new Drifting().With("problem", problem), Catalog.BuiltIn.FindAlgorithm(name), runs);

        Assert.Equal(1, results.Average(result => result.Measures["reportedRegret"]) / reported, 0.3);
        Assert.Equal(1, results.Average(result => result.Measures["paidRegret"]) / paid, 0.2);
    }

    /// <summary>Where the other's sweeps lie is not known, and that alone moves the figure by 0.01.</summary>
    [Fact]
    public void Perturb_and_observe_harvests_what_another_implementation_does() =>
        Assert.Equal(0.932, Execute(new SolarString { Period = 10 }, new PerturbAndObserve(), 1)[0].Measures["efficiency"], 0.01);

    [Theory, MemberData(nameof(Names))]
    public void It_follows_a_minimum_that_moves_and_rises(string name)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(name, 800));
        tracker.Drive(x => Sphere(x), 400);
        tracker.Drive(x => 10 + Sphere([x[0] - 2, x[1] + 1]));

        Assert.InRange(tracker.Best!.DistanceTo(2, -1), 0, 0.5);
        Assert.InRange(tracker.Best!.Value, 9.8, 10.6);
        Assert.Empty(tracker.Optima);
    }

    [Theory, MemberData(nameof(Names))]
    public void It_recovers_from_a_spell_of_failures_and_reports_only_a_valid_point(string name)
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(name, 1000) with { Constraints = 1 });
        tracker.Drive(_ => Evaluation.Failed, 200);
        Assert.Null(tracker.Best);
        tracker.Drive(x => x[1] < -1 ? Evaluation.Failed : new Evaluation(Sphere(x)) { Constraints = new[] { 1 - x[0] } });

        Assert.InRange(tracker.Best!.Point[0], 1, 2);
        Assert.InRange(tracker.Best.Value, 1, 3);
    }

    [Theory, MemberData(nameof(Names))]
    public void It_moves_a_whole_variable(string name)
    {
        SearchSpace space = new(new("n", 0, 9, VariableKind.Whole), new("x", -5, 5));
        Tracker tracker = new(space, Goal.Minimize, Options(name, 600));
        tracker.Drive(x => Sphere([x[0] - 1, x[1]]), 200);

        Assert.Equal(7, tracker.Drive(x => Sphere([x[0] - 7, x[1]])).Skip(200).Select(x => x[0]).Order().ElementAt(100), 1.0);
    }

    [Theory, MemberData(nameof(Names))]
    public void It_refuses_to_run_live_since_it_would_not_keep_to_constraints(string name) => Assert.Contains(
        "cannot run live",
        Assert.Throws<InputException>(() => new Tracker(Square, Goal.Minimize, Options(name, 9) with { Live = true })).Message);

    [Fact]
    public void A_loaded_gp_ucb_goes_on_as_the_saved_one()
    {
        static SequentialOptimizer Create(long seed) =>
            (SequentialOptimizer)new GpUcb { Window = 20 }.CreateOptimizer(new OptimizerContext(2, new RandomSource(seed)));
        static double[] Step(SequentialOptimizer optimizer)
        {
            (double[] point, Batch told) = (new double[2], new(2));
            optimizer.Propose(point, told);
            told.Add(point, Math.Sin(point[0] / 20) + Math.Cos(point[1] / 30));
            optimizer.TakeObservations(told);
            return point;
        }

        SequentialOptimizer straight = Create(1), resumed = Create(1);
        for (int i = 0; i < 50; i++)
        {
            using MemoryStream stream = new();
            resumed.Save(new BinaryWriter(stream));
            stream.Position = 0;
            (resumed = Create(2)).Load(new BinaryReader(stream));
            Assert.Equal(Step(straight), Step(resumed));
        }
    }

    private static RunResult[] Execute(Benchmark benchmark, Algorithm algorithm, int runs) =>
        [.. Enumerable.Range(1, runs).Select(n => new BenchmarkRun(benchmark, algorithm) { Number = n }.Execute(Token))];
}
