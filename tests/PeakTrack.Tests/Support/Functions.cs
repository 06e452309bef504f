using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>Small objectives, and short ways to run them.</summary>
internal static class Functions
{
    public static SearchSpace Square { get; } = SearchSpace.Cube(2, -5, 5);

    public static double[][] HimmelblauMinima { get; } =
        [[3, 2], [-2.805118, 3.131312], [-3.779310, -3.283186], [3.584428, -1.848126]];

    public static TheoryData<string> Algorithms => [.. Catalog.BuiltIn.Algorithms.Select(algorithm => algorithm.Name)];

    /// <summary>The algorithms that detect changes, converge and list optima.</summary>
    public static TheoryData<string> Finders =>
        [.. Catalog.BuiltIn.Algorithms.Where(algorithm => !IsBaseline(algorithm)).Select(algorithm => algorithm.Name)];

    /// <summary>Whether it only follows one point, with steps that never shrink.</summary>
    public static bool IsBaseline(Algorithm algorithm) => algorithm is GpUcb or Spsa or PerturbAndObserve;

    /// <summary>An algorithm of the catalog. GP-UCB's work grows with the cube of its window, so it gets a short one.</summary>
    public static Algorithm Quick(string name) =>
        Catalog.BuiltIn.FindAlgorithm(name) is var algorithm && algorithm is GpUcb ucb ? ucb with { Window = 12 } : algorithm;

    public static double Sphere(ReadOnlySpan<double> x) => Geometry.Dot(x, x);

    public static double Himmelblau(ReadOnlySpan<double> x) =>
        Math.Pow((x[0] * x[0]) + x[1] - 11, 2) + Math.Pow(x[0] + (x[1] * x[1]) - 7, 2);

    public static TrackerOptions Options(string algorithm, long budget, long seed = 1) =>
        new() { Algorithm = Quick(algorithm), Budget = budget, Seed = seed };

    /// <summary>Where a long run is not the point of a test, <c>model</c> must do the same on a tenth of the evaluations.</summary>
    public static int Ample(string algorithm, int evaluations) => algorithm == "model" ? evaluations / 10 : evaluations;

    public static double DistanceTo(this Optimum optimum, params double[] point) => Geometry.Distance([.. optimum.Point], point);

    /// <summary>Asks and tells one trial at a time, and returns the points.</summary>
    public static List<double[]> Drive(this Tracker tracker, Func<double[], Evaluation> objective, long count = long.MaxValue)
    {
        List<double[]> points = [];
        while (!tracker.IsFinished && points.Count < count)
        {
            Trial trial = tracker.Ask();
            points.Add(trial.Point);
            tracker.Tell(trial, objective(trial.Point));
        }

        return points;
    }
}
