using MathNet.Numerics;

namespace PeakTrack.Lab.Statistics;

/// <summary>Friedman's ranking of algorithms over problems.</summary>
/// <param name="MeanRanks">Each algorithm's mean rank; the lowest value of a problem has rank 1.</param>
/// <param name="ChiSquared">The statistic, corrected for ties.</param>
/// <param name="P">Its p-value, from the chi-squared distribution.</param>
internal sealed record Friedman(IReadOnlyList<double> MeanRanks, double ChiSquared, double P)
{
    /// <summary>Ranks at least one problem, each with a value for every algorithm.</summary>
    public static Friedman Of(IReadOnlyList<double[]> problems)
    {
        double[][] ranks = [.. problems.Select(Ranks.Of)];
        int algorithms = ranks[0].Length;
        double[] means = [.. Enumerable.Range(0, algorithms).Select(i => ranks.Average(row => row[i]))];
        double spread = ranks.Sum(Ranks.Spread);
        double statistic = spread == 0 ? 0 : (algorithms - 1.0) * ranks.Length * ranks.Length * Ranks.Spread(means) / spread;
        double p = statistic == 0 ? 1 : SpecialFunctions.GammaUpperRegularized((algorithms - 1) / 2.0, statistic / 2);
        return new Friedman(means, statistic, p);
    }
}
