namespace PeakTrack.Algorithms.Model;

/// <summary>Looks for the point with the highest upper confidence bound, away from known tops.</summary>
internal sealed class ConfidenceBound(Axes axes, Belief belief, Hills hills, Candidates points, RandomSource random)
{
    /// <summary>A probe lies at least this many lengths from a top, or it would only measure that top's flank.</summary>
    public const double Away = 1;

    /// <summary>The deviations that a probe usually hopes for.</summary>
    public const double Hope = 1.9;

    /// <summary>A hope that varies by half, so that probes do too.</summary>
    public double AnyHope() => Hope * random.Uniform(0.5, 1.5);

    /// <param name="hope">The deviations by which the bound exceeds the mean.</param>
    /// <param name="shunned">The tops to keep away from, the best first.</param>
    /// <param name="lengths">How far away.</param>
    /// <param name="margin">See <see cref="Candidates.Judge"/>.</param>
    public double[]? Highest(double hope, double[][] shunned, double lengths, double margin)
    {
        // A smooth function has lengths beyond the box.
        double away = lengths * Math.Min(1, 25 * Math.Sqrt(axes.Count) / belief.Lengths.Min());
        points.Begin(hills.All.Skip(1).Take(8).Select(hill => hill.Top));
        while (points.Count < 48)
        {
            points.AddRandom(random);
            points.AddWith(shunned[0], random.Index(axes.Count), random.Uniform(0, Geometry.BoxSize));
            points.AddAround(belief.Samples[random.Index(belief.Samples.Count)].Point, 1, 0.1, 1, random);
            points.AddAround(hills.All[random.Index(hills.All.Count)].Top, 1, 0.2, 1.5, random);
        }

        for (int round = 0; ; round++)
        {
            points.Judge(margin, withVariance: true);
            (int best, double score) = points.Best(Bound);
            double[] point = points.Point(best);
            if (round == 2)
            {
                return score > Candidates.Inadmissible ? point : null;
            }

            points.Clear();
            points.Add(point);
            points.AddAround(point, 15, 0.05, 0.5, random);
        }

        double Bound(int i) => Array.TrueForAll(shunned, top => points.DistanceTo(i, top) > away)
            ? points.Prediction.Mean(i) + (hope * points.Prediction.Deviation(i))
            : Candidates.Inadmissible;
    }
}
