using MathNet.Numerics;

namespace PeakTrack.Lab.Statistics;

/// <summary>Wilcoxon's two tests. Small samples get the exact distribution given their ties; large ones the normal one.</summary>
internal static class Wilcoxon
{
    private const int MostExactPairs = 50, MostExactValues = 20;

    /// <summary>
    /// The signed-rank test of paired differences. Zeros are dropped, and the normal form has no continuity correction.
    /// </summary>
    public static Evidence SignedRank(IEnumerable<double> differences)
    {
        // Two equal infinities differ by NaN, which is a zero here too.
        double[] nonzero = [.. differences.Where(difference => difference is > 0 or < 0)];
        double[] ranks = Ranks.Of([.. nonzero.Select(Math.Abs)]);
        double positive = ranks.Where((_, i) => nonzero[i] > 0).Sum(), excess = positive - (ranks.Sum() / 2);
        if (ranks.Length > MostExactPairs)
        {
            return new Evidence(NormalTails(excess, ranks.Sum(rank => rank * rank) / 4), Math.Sign(excess));
        }

        // ways[s]: the subsets whose ranks sum to s / 2.
        double[] ways = new double[Doubled(ranks.Sum()) + 1];
        ways[0] = 1;
        foreach (int rank in ranks.Select(Doubled))
        {
            AddShifted(ways, ways, rank);
        }

        return new Evidence(ExactTails(ways, Doubled(positive)), Math.Sign(excess));
    }

    /// <summary>The rank-sum (Mann-Whitney) test. The normal form has the continuity correction.</summary>
    public static Evidence RankSum(IList<double> first, IList<double> second)
    {
        double[] ranks = Ranks.Of([.. first, .. second]);
        int count = ranks.Length;
        double sum = ranks.Take(first.Count).Sum(), excess = sum - (first.Count * (count + 1.0) / 2);
        if (count > MostExactValues)
        {
            double variance = (double)first.Count * second.Count * Ranks.Spread(ranks) / count / (count - 1);
            return new Evidence(NormalTails(Math.Max(0, Math.Abs(excess) - 0.5), variance), Math.Sign(excess));
        }

        // ways[k][s]: the subsets of k ranks that sum to s / 2.
        double[][] ways = [.. Enumerable.Range(0, first.Count + 1).Select(_ => new double[Doubled(ranks.Sum()) + 1])];
        ways[0][0] = 1;
        foreach (int rank in ranks.Select(Doubled))
        {
            for (int k = first.Count; k > 0; k--)
            {
                AddShifted(ways[k], ways[k - 1], rank);
            }
        }

        return new Evidence(ExactTails(ways[^1], Doubled(sum)), Math.Sign(excess));
    }

    /// <summary>
    /// Vargha and Delaney's A: the chance that a value of the first sample exceeds one of the second, ties counting half.
    /// </summary>
    public static double ChanceOfHigher(IList<double> first, IList<double> second) =>
        ((Ranks.Of([.. first, .. second]).Take(first.Count).Sum() / first.Count) - ((first.Count + 1) / 2.0)) / second.Count;

    private static int Doubled(double rank) => (int)(2 * rank);

    private static void AddShifted(double[] target, double[] source, int shift)
    {
        for (int sum = target.Length - 1; sum >= shift; sum--)
        {
            target[sum] += source[sum - shift];
        }
    }

    private static double ExactTails(double[] ways, int observed) =>
        Math.Min(1, 2 * Math.Min(ways[..(observed + 1)].Sum(), ways[observed..].Sum()) / ways.Sum());

    private static double NormalTails(double excess, double variance) =>
        excess == 0 ? 1 : SpecialFunctions.Erfc(Math.Abs(excess) / Math.Sqrt(2 * variance));
}
