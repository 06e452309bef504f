namespace PeakTrack.Lab;

/// <summary>A sample of runs, as the field reports it.</summary>
/// <param name="Count">The number of values.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="StandardDeviation">Their sample standard deviation; 0 for a single value.</param>
/// <param name="Median">Their median.</param>
public sealed record Summary(int Count, double Mean, double StandardDeviation, double Median)
{
    /// <summary>The standard error of the mean.</summary>
    public double StandardError => StandardDeviation / Math.Sqrt(Count);

    /// <summary>Summarizes at least one value.</summary>
    public static Summary Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int count = sorted.Length;
        Require.InRange(count, 1, int.MaxValue, "The number of values");
        double mean = sorted.Average();
        double deviation = count > 1 ? Math.Sqrt(sorted.Sum(value => (value - mean) * (value - mean)) / (count - 1)) : 0;
        return new Summary(count, mean, deviation, (sorted[(count - 1) / 2] + sorted[count / 2]) / 2);
    }
}
