using PeakTrack.Algorithms;
using PeakTrack.Lab;
using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>Objectives that are known to trip optimizers, and what every algorithm in the catalog must make of them.</summary>
public class HardInputTests
{
    private const int Seeds = 4;

    public static TheoryData<string> Names => Functions.Algorithms;

    [Theory, MemberData(nameof(Names))]
    public void If_every_value_is_infinite_there_is_no_best_point(string algorithm) => ForEachSeed(seed =>
    {
        TrackerResult result = Tracker.Minimize(_ => double.PositiveInfinity, Square, Options(algorithm, 200, seed));

        Assert.Equal((200, 200, 0), (result.Evaluations, result.Failures, result.Changes));
        Assert.Null(result.Best);
        Assert.Null(result.ClosestToFeasible);
        Assert.Empty(result.Optima);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void It_keeps_searching_until_it_finds_a_thin_valid_strip(string algorithm) => ForEachSeed(seed =>
    {
        TrackerResult result =
            Tracker.Minimize(x => x[0] > 4.9 ? Sphere(x) : double.PositiveInfinity, Square, Options(algorithm, 10_000, seed));

        Assert.InRange(result.Best!.Value, 4.9 * 4.9, 24.2);
        Assert.Equal(0, result.Changes);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void It_keeps_exploring_through_a_long_spell_of_failures(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 15_000, seed));
        tracker.Drive(_ => Evaluation.Failed, 10_000);
        tracker.Drive(x => Sphere([x[0] - 2, x[1] + 3]));

        Assert.InRange(tracker.Best!.Value, 0, 0.01);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void NaN_is_never_the_best_in_either_direction(string algorithm) => ForEachSeed(seed =>
    {
        static double Objective(ReadOnlySpan<double> x) => Math.Sqrt(x[0]) + (x[1] * x[1]);
        TrackerResult lowest = Tracker.Minimize(Objective, Square, Options(algorithm, 10_000, seed));
        TrackerResult highest = Tracker.Maximize(Objective, Square, Options(algorithm, 10_000, seed));

        Assert.InRange(lowest.Best!.Value, 0, 0.1);
        Assert.InRange(highest.Best!.Value, Math.Sqrt(5) + 24.9, Math.Sqrt(5) + 25);
        Assert.All([.. lowest.Optima, .. highest.Optima], (Optimum optimum) =>
            Assert.Equal(Objective([.. optimum.Point]), optimum.Value));
        Assert.Equal(0, lowest.Changes + highest.Changes);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_fixed_variable_keeps_its_value_exactly(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(new SearchSpace(new("a", 1, 1), new("b", 0, 2)), Goal.Minimize, Options(algorithm, 2000, seed));

        Assert.All(tracker.Drive(x => Sphere(x)), point => Assert.Equal(1, point[0]));
        Assert.Equal(1, tracker.Best!.Value, 1e-4);
    });

    [Theory, MemberData(nameof(Names))]
    public void With_all_variables_fixed_the_one_point_is_the_best(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(new SearchSpace(new("a", 1, 1), new("b", 2, 2)), Goal.Minimize, Options(algorithm, 1000, seed));

        Assert.All(tracker.Drive(x => Sphere(x)), point => Assert.Equal([1, 2], point));
        Assert.Equal(5, tracker.Best!.Value);
        Assert.InRange(tracker.Optima.Count, 0, 1);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_whole_variable_stays_whole_and_its_best_value_is_listed_once(string algorithm) => ForEachSeed(seed =>
    {
        SearchSpace space = new(new("n", 0, 5, VariableKind.Whole), new("x", -5, 5));
        Tracker tracker = new(space, Goal.Minimize, Options(algorithm, Ample(algorithm, 50_000), seed));

        Assert.DoesNotContain(tracker.Drive(x => Sphere([x[0] - 2.4, x[1]])), point => !double.IsInteger(point[0]));
        Assert.Equal(0.16, tracker.Best!.Value, 1e-3);
        Assert.Single(WithoutStalls(algorithm, tracker.Optima, stalledAbove: 0.17), optimum => optimum.Point[0] == 2);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void Only_the_levels_are_asked_for_and_the_best_is_found(string algorithm) => ForEachSeed(seed =>
    {
        double[] stock = [0.1, 1.5, 2.2, 4.7, 6.8, 470];
        SearchSpace space = new(Variable.Level("r", stock), new("x", -5, 5));
        Tracker tracker = new(space, Goal.Minimize, Options(algorithm, Ample(algorithm, 5000), seed));

        Assert.DoesNotContain(tracker.Drive(x => Sphere([Math.Log(x[0] / 5), x[1]])), point => !stock.Contains(point[0]));
        Assert.InRange(tracker.Best!.DistanceTo(4.7, 0), 0, 0.05);
        Assert.Distinct(WithoutStalls(algorithm, tracker.Optima, stalledAbove: 0.01).Select(optimum => optimum.Point[0]));
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_constraint_needs_no_penalty(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 20_000, seed) with { Constraints = 1 });
        tracker.Drive(x => new Evaluation(Sphere(x)) { Constraints = new[] { 1 - x[0] - x[1] } });

        Assert.InRange(tracker.Best!.DistanceTo(0.5, 0.5), 0, 0.2);
        Assert.All([tracker.Best!, .. tracker.Optima], (Optimum optimum) => Assert.True(optimum.Point.Sum() >= 1 - 1e-12));
        Assert.Equal(0, tracker.Changes);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void An_optimum_in_the_corner_of_two_rules_is_found_within_a_mixture(string algorithm) => ForEachSeed(seed =>
    {
        string[] rules = ["x0 + x1 + x2 = 1", "x0 <= 2 x1", "x0 + 3 x1 <= 1.5"];
        TrackerResult result = Tracker.Maximize(
            x => x[0] + x[1], SearchSpace.Cube(3, 0, 1), Options(algorithm, Ample(algorithm, 4000), seed) with { Rules = rules });

        Assert.InRange(result.Best!.DistanceTo(0.6, 0.3, 0.1), 0, 1e-3);
        Assert.Equal(0, result.Changes);
    });

    [Theory, MemberData(nameof(Names))]
    public void When_nothing_is_feasible_only_the_closest_point_is_given(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 2000, seed) with { Constraints = 1 });
        tracker.Drive(x => new Evaluation(Sphere(x)) { Constraints = new[] { 6 - x[0] } });

        Assert.Null(tracker.Best);
        Assert.Empty(tracker.Optima);
        Assert.Equal(5, tracker.GetResult().ClosestToFeasible!.Point[0], 0.01);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void Each_of_four_minima_is_listed_once(string algorithm) => ForEachSeed(seed =>
    {
        TrackerResult result = Tracker.Minimize(Himmelblau, Square, Options(algorithm, 30_000, seed));
        int[] found = [.. WithoutStalls(algorithm, result.Optima, stalledAbove: 0.01)
            .Select(optimum => Array.FindIndex(HimmelblauMinima, minimum => optimum.DistanceTo(minimum) < 0.05))];

        Assert.DoesNotContain(-1, found);
        Assert.Distinct(found);

        // Nothing keeps the neighbourhoods of a plain ring apart, so one minimum can take over another's particles.
        Assert.InRange(found.Length, algorithm is "ring-pso" or "sompso" ? 2 : 4, 4);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_bowl_has_exactly_one_optimum(string algorithm) => ForEachSeed(seed =>
    {
        TrackerResult result = Tracker.Minimize(Sphere, Square, Options(algorithm, 20_000, seed));

        Assert.InRange(Assert.Single(WithoutStalls(algorithm, result.Optima, stalledAbove: 0.01)).Value, 0, 1e-3);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void Noise_is_no_change_and_the_luckiest_draw_is_not_the_answer(string algorithm) => ForEachSeed(seed =>
    {
        RandomSource noise = new(seed);

        // Auto hands such noise to the model.
        int budget = Ample(algorithm == "auto" ? "model" : algorithm, 20_000);
        TrackerResult result = Tracker.Minimize(x => Sphere(x) + noise.Normal(), Square, Options(algorithm, budget, seed));

        // The luckiest of so many draws lies more than 3 below its true value.
        Assert.Equal(0, result.Changes);
        Assert.InRange(Sphere([.. result.Best!.Point]), 0, 2);
        Assert.Equal(Sphere([.. result.Best.Point]), result.Best.Value, 1.0);
        Assert.All(result.Optima, optimum => Assert.True(optimum.Value > -1, $"{optimum} is a lucky draw."));
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void A_change_far_beyond_the_noise_is_seen_once(string algorithm) => ForEachSeed(seed =>
    {
        RandomSource noise = new(seed);
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, Ample(algorithm, 12_000), seed));
        tracker.Drive(x => Sphere(x) + (0.1 * noise.Normal()), Ample(algorithm, 5000) + (37 * seed));
        tracker.Drive(x => 10 + Sphere(x) + (0.1 * noise.Normal()));

        Assert.Equal(1, tracker.Changes);
        Assert.InRange(tracker.Best!.Value, 9.8, 10.5);
    });

    [Theory, MemberData(nameof(Finders), MemberType = typeof(Functions))]
    public void Values_from_before_a_change_are_not_reported(string algorithm) => ForEachSeed(seed =>
    {
        Tracker tracker = new(Square, Goal.Minimize, Options(algorithm, 12_000, seed));
        tracker.Drive(x => Sphere(x), 2000);
        tracker.Drive(x => 10 + Sphere([x[0] - 2, x[1] - 2]));

        Assert.Equal(1, tracker.Changes);
        Assert.InRange(tracker.Best!.Value, 10, 10.01);
        Assert.InRange(tracker.Best.DistanceTo(2, 2), 0, 0.1);
        Assert.All(tracker.Optima, optimum => Assert.True(optimum.Value >= 10, $"{optimum} is stale."));
    });

    [Theory, MemberData(nameof(Names))]
    public void A_meaningless_setting_is_refused_with_its_name_and_range(string name)
    {
        Algorithm algorithm = Catalog.BuiltIn.FindAlgorithm(name);
        Assert.All(algorithm.GetSettings().Where(setting => setting.Allowed.Contains("number", StringComparison.Ordinal)), setting =>
        {
            string message = Assert.Throws<InputException>(() => algorithm.With(setting.Name, "-1")).Message;
            Assert.Equal($"Option '{setting.Name}' must be {setting.Allowed}, but is '-1'.", message);
            Assert.Contains(setting.Name, Assert.Throws<InputException>(() => algorithm.With(setting.Name, "NaN")).Message);
        });
    }

    /// <summary>A CPSO cluster has three particles, which now and then stall on a slope; CPSO takes that for convergence.</summary>
    private static IEnumerable<Optimum> WithoutStalls(string algorithm, IEnumerable<Optimum> optima, double stalledAbove) =>
        optima.Where(optimum => algorithm != "cpso" || optimum.Value <= stalledAbove);

    private static void ForEachSeed(Action<int> check) => Assert.All(Enumerable.Range(1, Seeds), check);
}
