namespace PeakTrack.Lab.Statistics;

/// <summary>Ranks from 1, where equal values share the mean of their places.</summary>
internal static class Ranks
{
    public static double[] Of(IReadOnlyList<double> values)
    {
        double[] ranks = new double[values.Count];
        int below = 0;
        foreach (int[] tied in Enumerable.Range(0, values.Count).GroupBy(i => values[i]).OrderBy(tie => tie.Key)
            .Select(tie => tie.ToArray()))
        {
            Array.ForEach(tied, i => ranks[i] = below + ((tied.Length + 1) / 2.0));
            below += tied.Length;
        }

        return ranks;
    }

    /// <summary>The sum of squared distances from the mean rank. Variances built on it need no separate correction for ties.</summary>
    public static double Spread(double[] ranks) => ranks.Sum(rank => Math.Pow(rank - ((ranks.Length + 1) / 2.0), 2));
}
