namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Decides whether a searcher is on the same hill as its rival, by looking for a valley between them. It takes the place of a
/// niche radius.
/// </summary>
internal static class HillTest
{
    /// <summary>
    /// The samples' places, as shares of the way to the rival. The first is the rival itself, whose value may be outdated. The
    /// others are uneven, so that a regular landscape cannot fool them.
    /// </summary>
    private static ReadOnlySpan<double> Between => [1, 0.2, 0.47, 0.76];

    /// <summary>On rough ground every line has valleys. There the same steps are also taken away from the rival.</summary>
    private static ReadOnlySpan<double> BothWays => [1, 0.35, 0.47, 0.62, -0.35, -0.47, -0.62];

    public static void Propose(Searcher searcher, Searcher rival, Batch batch)
    {
        // The test for a ripple errs now and then. Far from the rival, that would cost whole hills.
        bool mayBeRipple = (rival.HasRipples || searcher.HasRipples)
            && Geometry.AreCloser(searcher.Point, rival.Point, 8 * Math.Sqrt(rival.Point.Length));
        ReadOnlySpan<double> shares = mayBeRipple ? BothWays : Between;
        for (int k = 0; k < shares.Length; k++)
        {
            double share = k == 1 && !mayBeRipple && searcher.IsSettled ? JustOffTheTop(searcher, rival) : shares[k];
            Span<double> point = batch.Add();
            for (int j = 0; j < point.Length; j++)
            {
                point[j] = Geometry.Clamp(searcher.Point[j] + (share * (rival.Point[j] - searcher.Point[j])));
            }
        }
    }

    public static bool ShareAHill(Searcher searcher, ReadOnlySpan<double> values, double noise)
    {
        Climber climber = searcher.Climber;

        // A searcher that is still moving is judged by its typical sample, a settled one by its value less its imprecision.
        double level = searcher.IsSettled ? searcher.Value - climber.Latest.Spread : Math.Min(climber.Latest.Median, searcher.Value);
        level = Math.Min(level, values[0]);
        level -= (3 * noise) + (1e-14 * Math.Abs(level)) + (1e-12 * searcher.Climbed);
        bool valley = false;
        foreach (double value in values[1..Between.Length])
        {
            valley |= value < level;
        }

        return !valley || (values.Length > Between.Length && IsRipple(values[1..], Math.Max(searcher.Value, values[0])));
    }

    /// <summary>A tooth on the rival's slope has its valley right beside it.</summary>
    private static double JustOffTheTop(Searcher searcher, Searcher rival) =>
        Math.Clamp(6 * searcher.Climber.Radius / (Geometry.Distance(searcher.Point, rival.Point) + 1e-300), 0.01, Between[1]);

    /// <summary>
    /// A hill of its own falls away alike on both sides. A ripple on the rival's hill falls far less towards the rival.
    /// </summary>
    private static bool IsRipple(ReadOnlySpan<double> values, double top)
    {
        double towards = (3 * top) - values[0] - values[1] - values[2], away = (3 * top) - values[3] - values[4] - values[5];
        return towards < 0.6 * away && Score.IsFeasible(top - away);
    }
}
