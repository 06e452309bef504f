using static PeakTrack.Tests.Functions;

namespace PeakTrack.Tests;

/// <summary>What <c>adaptive</c> lists where many points have one value.</summary>
public class LevelGroundTests
{
    private static readonly SearchSpace Cube = SearchSpace.Cube(3, -5, 5);

    private static readonly Dictionary<string, (SearchSpace Space, Func<double[], double> Value, int Optima)> Grounds = new()
    {
        ["ring"] = (Square, x => Math.Pow(double.Hypot(x[0], x[1] - 0.5) - 3, 2), 1),
        ["creased ring"] = (Square, x => 1 + Math.Abs(double.Hypot(x[0], x[1] - 0.5) - 3), 1),
        ["product"] = (SearchSpace.Cube(3, 0.5, 5), x => 0.1 + Math.Pow((x[0] * x[1]) - 3, 2) + Math.Pow(x[2] - 1, 2), 1),
        ["two branches"] = (Square, x => Math.Pow((x[0] * x[1]) - 3, 2), 2),
        ["idle variable"] = (Cube, x => Himmelblau(x), 4),
        ["beads"] = (Square, x => Math.Pow(double.Hypot(x[0], x[1]) - 3, 2) - (0.01 * Math.Cos(3 * Math.Atan2(x[1], x[0]))), 3),
        ["two flat tops"] = (Square, x => Math.Max(1, double.Hypot(Math.Abs(x[0]) - 1.5, x[1])), 2),
        ["shelf between a pit and a hill"] = (Square, x => Bump(x, 2) - Bump(x, -2), 1),
    };

    public static TheoryData<string> Names => [.. Grounds.Keys];

    [Theory, MemberData(nameof(Names))]
    public void Each_level_floor_is_listed_once(string name)
    {
        (SearchSpace space, Func<double[], double> value, int optima) = Grounds[name];

        Assert.InRange(Enumerable.Range(1, 20).Count(seed => Listed(space, value, 5000, seed).Count == optima), 17, 20);
    }

    [Fact]
    public void Close_tops_of_one_value_stay_apart()
    {
        SearchSpace line = SearchSpace.Cube(1, 0, 1);

        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.Equal(25, Listed(line, x => double.CosPi(50 * x[0]), 10_000, seed).Count));
    }

    [Fact]
    public void Each_name_is_listed_once_beside_a_step_and_an_angle()
    {
        SearchSpace space =
            new(Variable.Stepped("gap", 0, 2, 0.1), Variable.Angle("phase", 0, 360), Variable.Choice("core", "air", "iron"));
        static double Value(double[] x) => Math.Pow(x[0] - 0.7, 2) - double.CosPi((x[1] - 350) / 180) + x[2];

        int[] counts = [.. Enumerable.Range(1, 30).Select(seed => Listed(space, Value, 3000, seed).Count)];

        Assert.Equal(2, counts.Max());
        Assert.InRange(counts.Count(count => count == 2), 27, 30);
    }

    private static double Bump(double[] x, double centre) => Math.Max(0, 1.5 - double.Hypot(x[0] - centre, x[1] - centre));

    private static IReadOnlyList<Optimum> Listed(SearchSpace space, Func<double[], double> value, int budget, int seed)
    {
        Tracker tracker = new(space, Goal.Minimize, Options("adaptive", budget, seed));
        tracker.Drive(x => value(x));
        return tracker.Optima;
    }
}
