namespace PeakTrack.Lab.Benchmarks;

/// <summary>Well-known test functions, negated, and set moving.</summary>
internal static class TuningScenarios
{
    private const double OrbitRadius = 0.1;

    /// <summary>The two minima of z⁴ − 16 z² + 5 z.</summary>
    private const double DeepMinimum = -2.903534027771177, ShallowMinimum = 2.746802770990837;

    private static readonly Hill[] Hartmann3 =
    [
        new(1, [0.3689, 0.1170, 0.2673], [3, 10, 30]),
        new(1.2, [0.4699, 0.4387, 0.7470], [0.1, 10, 35]),
        new(3, [0.1091, 0.8732, 0.5547], [3, 10, 30]),
        new(3.2, [0.0381, 0.5743, 0.8828], [0.1, 10, 35]),
    ];

    private static readonly Hill[] Hartmann6 =
    [
        new(1, [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886], [10, 3, 17, 3.5, 1.7, 8]),
        new(1.2, [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991], [0.05, 10, 17, 0.1, 8, 14]),
        new(3, [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650], [3, 3.5, 1.7, 10, 17, 8]),
        new(3.2, [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381], [17, 8, 0.05, 10, 0.1, 14]),
    ];

    public static Scenario[] All { get; } =
    [
        new(DriftingProblem.Hartmann3InTime, 2, time => Slice(Hartmann3, time)),
        new(DriftingProblem.StyblinskiInOrbit, 4, time => Styblinski(Orbit(4, time))),
        new(DriftingProblem.Hartmann6InTime, 5, time => Slice(Hartmann6, time)),
        new(DriftingProblem.Hartmann6InOrbit, 6, time => Shift(Hartmann6, Orbit(6, time))),
    ];

    private static double[] Orbit(int dimension, double time) =>
        [.. Enumerable.Range(0, dimension).Select(j => OrbitRadius * Math.Sin(Math.Tau * (time + ((double)j / dimension))))];

    /// <summary>The hills with their last variable fixed.</summary>
    private static Surface Slice(Hill[] hills, double last) => Surface.Sum(hills.Select(hill => new Hill(
        hill.Height * Math.Exp(-hill.Sharpness[^1] * Math.Pow(last - hill.Centre[^1], 2)),
        hill.Centre[..^1], hill.Sharpness[..^1])));

    private static Surface Shift(Hill[] hills, double[] shift) =>
        Surface.Sum(hills.Select(hill => hill with { Centre = [.. hill.Centre.Zip(shift, (centre, by) => centre + by)] }));

    private static Surface Styblinski(double[] shift)
    {
        return new Surface(ValueAt, () => Enumerable.Range(0, 1 << shift.Length).Select(Top));

        double[] Top(int choices) =>
            [.. shift.Select((by, j) => by + ((5 + ((choices & (1 << j)) == 0 ? DeepMinimum : ShallowMinimum)) / 10))];

        double ValueAt(ReadOnlySpan<double> point)
        {
            double sum = 0;
            for (int j = 0; j < point.Length; j++)
            {
                double z = (10 * (point[j] - shift[j])) - 5;
                sum += (z * z * ((z * z) - 16)) + (5 * z);
            }

            return -sum / 2;
        }
    }
}
