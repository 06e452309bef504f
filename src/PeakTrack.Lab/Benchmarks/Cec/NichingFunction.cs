using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A function of the CEC 2013 suite, with its box and all its global optima.</summary>
internal sealed record NichingFunction(
    SearchSpace Space, double OptimumValue, IEnumerable<double[]> Optima, Func<ReadOnlySpan<double>, double> Evaluate)
{
    private static readonly (double X, double Y)[] TrapCorners =
        [(0, 200), (2.5, 0), (5, 160), (7.5, 0), (12.5, 140), (17.5, 0), (22.5, 160), (27.5, 0), (30, 200)];

    public static NichingFunction Trap() => new(SearchSpace.Cube(1, 0, 30), 200, [[0], [30]], x =>
    {
        int i = 1;
        while (i < TrapCorners.Length - 1 && x[0] > TrapCorners[i].X)
        {
            i++;
        }

        ((double x0, double y0), (double x1, double y1)) = (TrapCorners[i - 1], TrapCorners[i]);
        return y0 + ((y1 - y0) / (x1 - x0) * (x[0] - x0));
    });

    public static NichingFunction EqualMaxima() =>
        new(SearchSpace.Cube(1, 0, 1), 1, [[0.1], [0.3], [0.5], [0.7], [0.9]], x => SineToTheSixth(x[0]));

    /// <summary>The suite counts 1 as its optimum, which it misses by 1.7e-7.</summary>
    public static NichingFunction UnevenDecreasingMaxima() => new(SearchSpace.Cube(1, 0, 1), 1, [[0.0796998]], x =>
        Math.Exp(-2 * Math.Log(2) * Square((x[0] - 0.08) / 0.854)) * SineToTheSixth(Math.Pow(x[0], 0.75) - 0.05));

    public static NichingFunction Himmelblau() => new(
        SearchSpace.Cube(2, -6, 6), 200, [[3, 2], [-2.80511809, 3.13131252], [-3.77931025, -3.28318599], [3.58442834, -1.84812653]],
        x => 200 - Square(Square(x[0]) + x[1] - 11) - Square(x[0] + Square(x[1]) - 7));

    /// <summary>Without the factor 4 that the report prints, as in the official code.</summary>
    public static NichingFunction SixHumpCamelBack() => new(
        new SearchSpace(new Variable("x0", -1.9, 1.9), new Variable("x1", -1.1, 1.1)), 1.031628453489877,
        [[0.08984201, -0.7126564], [-0.08984201, 0.7126564]], x =>
        {
            double a = Square(x[0]), b = Square(x[1]);
            return -(((4 - (2.1 * a) + (a * a / 3)) * a) + (x[0] * x[1]) + (((4 * b) - 4) * b));
        });

    /// <summary>At an optimum, one factor is at one of its three minima and the others are at one of their three maxima.</summary>
    public static NichingFunction Shubert(int dimension, double optimumValue)
    {
        static double[] Extremes(double sign) =>
            [.. LocalMaxima.Find(x => sign * ShubertFactor(x), new(-10, 10), 200).OrderBy(m => -m.Value).Take(3)
                .Select(m => m.Point)];
        double[] lows = Extremes(-1), highs = Extremes(1);
        IEnumerable<int> axes = Enumerable.Range(0, dimension);
        IEnumerable<double[]> optima = axes.SelectMany(low => Grid(axes.Select(j => j == low ? lows : highs)));
        return new(SearchSpace.Cube(dimension, -10, 10), optimumValue, optima, x =>
        {
            double product = -1;
            foreach (double coordinate in x)
            {
                product *= ShubertFactor(coordinate);
            }

            return product;
        });
    }

    public static NichingFunction Vincent(int dimension)
    {
        double[] crests = [.. Enumerable.Range(-2, 6).Select(k => Math.Exp((0.5 + (2 * k)) * Math.PI / 10))];
        return new(SearchSpace.Cube(dimension, 0.25, 10), 1, Grid(Enumerable.Repeat(crests, dimension)), x =>
        {
            double sum = 0;
            foreach (double coordinate in x)
            {
                sum += Math.Sin(10 * Math.Log(coordinate));
            }

            return sum / dimension;
        });
    }

    public static NichingFunction ModifiedRastrigin() => new(
        SearchSpace.Cube(2, 0, 1), -2, Grid([[1 / 6.0, 3 / 6.0, 5 / 6.0], [1 / 8.0, 3 / 8.0, 5 / 8.0, 7 / 8.0]]),
        x => -20 - (9 * (double.CosPi(6 * x[0]) + double.CosPi(8 * x[1]))));

    public static NichingFunction Composed(CompositionKind kind, CompositionData data) => new(
        SearchSpace.Cube(kind.Dimension, CompositionKind.Box.Low, CompositionKind.Box.High), 0,
        data.Centres[..kind.Components.Length],
        new Composition(kind.Components.Zip(data.Centres, data.Rotations), kind.Dimension).Evaluate);

    private static double Square(double x) => x * x;

    private static double SineToTheSixth(double x) => Math.Pow(double.SinPi(5 * x), 6);

    /// <summary>Σ j cos((j + 1) x + j). The angles are evenly spaced, so each cosine follows from the two before it.</summary>
    private static double ShubertFactor(double x)
    {
        double twiceStep = 2 * Math.Cos(x + 1), earlier = Math.Cos(x), cosine = Math.Cos((2 * x) + 1), sum = 0;
        for (int j = 1; j <= 5; j++)
        {
            sum += j * cosine;
            (earlier, cosine) = (cosine, (twiceStep * cosine) - earlier);
        }

        return sum;
    }

    /// <summary>Every point that takes one coordinate from each axis.</summary>
    private static IEnumerable<double[]> Grid(IEnumerable<double[]> axes) =>
        axes.Aggregate((IEnumerable<double[]>)[[]], (points, axis) =>
            points.SelectMany(_ => axis, (point, x) => (double[])[.. point, x]));
}
