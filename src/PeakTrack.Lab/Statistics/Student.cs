using MathNet.Numerics.Distributions;

namespace PeakTrack.Lab.Statistics;

/// <summary>Student's t, for statements about a mean.</summary>
internal static class Student
{
    /// <summary>Half the width of the mean's 95% confidence interval; 0 for a single value.</summary>
    public static double Margin(this Summary sample) =>
        sample.Count > 1 ? StudentT.InvCDF(0, 1, sample.Count - 1, 1 - (Evidence.Level / 2)) * sample.StandardError : 0;

    /// <summary>The two-sided test of the mean against a number.</summary>
    public static Evidence Test(Summary sample, double expected)
    {
        double t = (sample.Mean - expected) / sample.StandardError;
        return sample.Count < 2 || double.IsNaN(t)
            ? new Evidence(1, 0)
            : new Evidence(2 * StudentT.CDF(0, 1, sample.Count - 1, -Math.Abs(t)), Math.Sign(t));
    }
}
