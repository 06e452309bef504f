namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Decides whether a searcher is on the same hill as its rival, by looking for a valley between them. It takes the place of a
/// niche radius.
/// </summary>
internal static class HillTest
{
    /// <summary>
    /// A ripple lies within this distance of its top in each variable, and falls less than that share towards it.
    /// </summary>
    private const double RippleReach = 8, RippleFall = 0.6;

    /// <summary>A valley must be this many deviations of the noise deep.</summary>
    private const double Depth = 3;

    /// <summary>The first sample lies this many radii off a settled top, and at least that share of the way.</summary>
    private const double OffTheTop = 6, LeastShare = 0.01;

    /// <summary>
    /// The samples' places, as shares of the way to the rival. The first is the rival itself, whose value may be outdated. The
    /// others are uneven, so that a regular landscape cannot fool them.
    /// </summary>
    private static ReadOnlySpan<double> Between => [1, 0.2, 0.47, 0.76];

    /// <summary>On rough ground every line has valleys. There the same steps are also taken away from the rival.</summary>
    private static ReadOnlySpan<double> BothWays => [1, 0.35, 0.47, 0.62, -0.35, -0.47, -0.62];

    public static void Propose(Searcher searcher, Searcher rival, Setup setup, Batch batch)
    {
        BoxMetric metric = setup.Metric;

        // The test for a ripple errs now and then. Far from the rival, that would cost whole hills.
        bool mayBeRipple = (rival.HasRipples || searcher.HasRipples)
            && metric.AreCloser(searcher.Point, rival.Point, RippleReach * Math.Sqrt(rival.Point.Length));
        ReadOnlySpan<double> shares = mayBeRipple ? BothWays : Between;
        for (int k = 0; k < shares.Length; k++)
        {
            double share = k == 1 && !mayBeRipple && searcher.IsSettled ? JustOffTheTop(searcher, rival, metric) : shares[k];
            Span<double> point = batch.Add();
            for (int j = 0; j < point.Length; j++)
            {
                point[j] = metric.Move(j, searcher.Point[j], share * metric.Gap(j, searcher.Point[j], rival.Point[j]));
            }
        }

        if (setup.Timing.IsDrifting)
        {
            batch.Add(searcher.Point);
        }
    }

    public static bool ShareAHill(Searcher searcher, ReadOnlySpan<double> values, double noise)
    {
        Climber climber = searcher.Climber;

        // A searcher that is still moving is judged by its typical sample, a settled one by its value less its imprecision.
        double level = searcher.IsSettled ? searcher.Value - (2 * (searcher.Value - climber.Level)) : climber.Level;
        if (values.Length == Between.Length + 1 || values.Length == BothWays.Length + 1)
        {
            // Under drift its own point was read again, since the whole level may have moved.
            level += Score.IsFeasible(values[^1]) ? values[^1] - searcher.Value : 0;
            values = values[..^1];
        }

        level = Math.Min(level, values[0]) - (Depth * noise) - climber.Tie;
        bool valley = false;
        foreach (double value in values[1..Between.Length])
        {
            valley |= value < level;
        }

        return !valley || (values.Length > Between.Length && IsRipple(values[1..], Math.Max(searcher.Value, values[0])));
    }

    /// <summary>A tooth on the rival's slope has its valley right beside it.</summary>
    private static double JustOffTheTop(Searcher searcher, Searcher rival, BoxMetric metric)
    {
        double share = OffTheTop * searcher.Climber.Estimate.Radius / metric.Distance(searcher.Point, rival.Point);
        return double.IsNaN(share) ? LeastShare : Math.Clamp(share, LeastShare, Between[1]);
    }

    /// <summary>
    /// A hill of its own falls away alike on both sides. A ripple on the rival's hill falls far less towards the rival.
    /// </summary>
    private static bool IsRipple(ReadOnlySpan<double> values, double top)
    {
        double towards = (3 * top) - values[0] - values[1] - values[2], away = (3 * top) - values[3] - values[4] - values[5];
        return towards < RippleFall * away && Score.IsFeasible(top - away);
    }
}
