namespace PeakTrack.Lab.Measures;

/// <summary>
/// The share of the global optima that the reported points have found, at several accuracies. The points are valued afresh,
/// outside the budget, so a stale value finds nothing.
/// </summary>
/// <param name="digits">Each accuracy, as 10 to the minus this.</param>
internal abstract class PeakRatio(params int[] digits) : Measure
{
    public const string Name = "peakRatio";

    private readonly long[] _found = new long[digits.Length];
    private long _optima;

    /// <summary>The ratio at each accuracy.</summary>
    protected double[] Ratios => Array.ConvertAll(_found, found => (double)found / _optima);

    protected abstract double Headline { get; }

    public override void Observe(Landscape landscape, Tracker tracker)
    {
        TrackerResult result = tracker.GetResult();
        Observe(landscape, result.Optima.Append(result.Best).OfType<Optimum>().Select(optimum => optimum.Point.ToArray()));
    }

    public void Observe(Landscape landscape, IEnumerable<double[]> reported)
    {
        (double[] Point, double Shortfall)[] points =
            [.. reported.Select(point => (point, landscape.OptimumValue - landscape.Evaluate(point)))];
        double[][] optima =
            [.. landscape.GetPeaks().Where(peak => peak.Value >= landscape.OptimumValue).Select(peak => peak.Point.ToArray())];
        _optima += optima.Length;
        for (int i = 0; i < digits.Length; i++)
        {
            _found[i] += CountFound(points, optima, Math.Pow(10, -digits[i]));
        }
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
        [new(Name, Headline), .. digits.Zip(Ratios, (digit, ratio) => KeyValuePair.Create($"{Name}1e-{digit}", ratio))];

    protected abstract int CountFound((double[] Point, double Shortfall)[] points, double[][] optima, double accuracy);
}

/// <summary>
/// The rule of CEC 2013: points that are good enough, and farther than the radius from every better one that is kept.
/// </summary>
internal sealed class NichingPeakRatio(double radius) : PeakRatio(1, 2, 3, 4, 5)
{
    protected override double Headline => Ratios.Average();

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
        [.. base.GetResults(), new(MeasureNames.SuccessRate, Ratios.Average(ratio => ratio == 1 ? 1 : 0))];

    protected override int CountFound((double[] Point, double Shortfall)[] points, double[][] optima, double accuracy)
    {
        List<double[]> kept = [];
        foreach ((double[] point, _) in points.Where(p => Math.Abs(p.Shortfall) <= accuracy).OrderBy(p => p.Shortfall))
        {
            if (kept.TrueForAll(better => Geometry.Distance(point, better) > radius))
            {
                kept.Add(point);
            }
        }

        return Math.Min(kept.Count, optima.Length);
    }
}

/// <summary>The rule of CEC 2022: optima that have a point both near and good enough. Entries were ranked at 1e-4.</summary>
internal sealed class DynamicPeakRatio() : PeakRatio(3, 4, 5)
{
    private const double Radius = 0.05;

    protected override double Headline => Ratios[1];

    protected override int CountFound((double[] Point, double Shortfall)[] points, double[][] optima, double accuracy) =>
        optima.Count(optimum => points.Any(p => p.Shortfall < accuracy && Geometry.AreCloser(p.Point, optimum, Radius)));
}
