namespace PeakTrack.Lab.Benchmarks;

/// <summary>The transformations and sums of which the BBOB functions are built. None alters its argument.</summary>
internal static class BbobBlocks
{
    public const double Bound = 5;

    public static double Square(double value) => value * value;

    /// <summary>Halves go up, which <see cref="Math.Round(double)"/> does not do.</summary>
    public static double Round(double value) => Math.Floor(value + 0.5);

    /// <summary>Runs evenly from 0 at the first coordinate to 1 at the last.</summary>
    public static double Place(int j, int size) => j / (size - 1.0);

    public static double[] Map(this double[] v, Func<double, int, double> map) => [.. v.Select(map)];

    public static double Total(this double[] v, Func<double, int, double> term) => v.Select(term).Sum();

    public static double[] Turn(this double[] v, double[][] matrix) => Array.ConvertAll(matrix, row => Geometry.Dot(row, v));

    /// <summary>Λ(α).</summary>
    public static double[] Stretch(this double[] v, double alpha) => v.Map((x, j) => x * Math.Pow(alpha, Place(j, v.Length) / 2));

    /// <summary>T_asy.</summary>
    public static double[] Skew(this double[] v, double beta) =>
        v.Map((x, j) => x > 0 ? Math.Pow(x, 1 + (beta * Place(j, v.Length) * Math.Sqrt(x))) : x);

    /// <summary>T_osz.</summary>
    public static double[] Oscillate(this double[] v) => Array.ConvertAll(v, Oscillate);

    public static double Oscillate(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        double log = Math.Log(Math.Abs(value));
        (double first, double second) = value > 0 ? (10, 7.9) : (5.5, 3.1);
        return Math.CopySign(Math.Exp(log + (0.049 * (Math.Sin(first * log) + Math.Sin(second * log)))), value);
    }

    public static double Penalty(double[] x) => x.Sum(v => Square(Math.Max(0, Math.Abs(v) - Bound)));

    public static double Squares(ReadOnlySpan<double> z) => Geometry.Dot(z, z);

    public static double Ellipsoid(double[] z, double condition) =>
        z.Total((v, j) => Math.Pow(condition, Place(j, z.Length)) * v * v);

    public static double Ripples(double[] z) => 10 * (z.Length - z.Sum(v => Math.Cos(2 * Math.PI * v)));

    public static double Rastrigin(double[] z) => Ripples(z) + Squares(z);

    public static IEnumerable<double> RosenbrockTerms(double[] z) =>
        z.Zip(z.Skip(1), (v, next) => (100 * Square((v * v) - next)) + Square(v - 1));
}
