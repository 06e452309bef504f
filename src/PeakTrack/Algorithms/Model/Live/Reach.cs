namespace PeakTrack.Algorithms.Model;

/// <summary>
/// How far from the incumbent a live point may lie. It owes nothing to the model, which can be too sure. In each variable it is a
/// little more than the machine has lately been moved without harm, so steps begin far too small and find their own size.
/// </summary>
internal sealed class Reach(Axes axes)
{
    // In percent of the range: the first extent, which even a narrow resonance bears, and the bounds of all.
    private const double First = 0.2;
    private const double Narrowest = 1e-3;
    private const double Widest = 25;

    /// <summary>By this factor a point may exceed the extent, and by that one an unused extent shrinks.</summary>
    public const double Growth = 1.3;
    private const double Fading = 0.99;

    /// <summary>A cap rises by these factors with each probe, and with each move that gained.</summary>
    private const double SlowRecovery = 1.001, Recovery = 1.1;

    private readonly double[] _extents = [.. Enumerable.Repeat(First, axes.Count)];
    private readonly double[] _caps = [.. Enumerable.Repeat(Widest, axes.Count)];

    /// <summary>For each variable, in percent of its range.</summary>
    public double[] Sizes => [.. _extents.Select((extent, j) => Math.Max(Growth * extent, axes.Step(j)))];

    /// <summary>
    /// Takes a way that did no harm. The next may be longer unless the factor is below 1, and more so if it is above.
    /// </summary>
    public void Widen(double[] way, double factor)
    {
        for (int j = 0; j < _extents.Length; j++)
        {
            double moved = factor * Math.Min(Math.Abs(way[j]), Growth * _extents[j]);
            _extents[j] = Math.Clamp(Math.Max(moved, Fading * _extents[j]), Narrowest, _caps[j]);
            _caps[j] = Math.Min(Widest, _caps[j] * (factor > 1 && moved > 0 ? Recovery : SlowRecovery));
        }
    }

    /// <param name="factor">What is left of each extent.</param>
    /// <param name="lasts">Whether only gains let it grow back soon.</param>
    public void Narrow(double factor, bool lasts)
    {
        for (int j = 0; j < _extents.Length; j++)
        {
            _extents[j] = Math.Max(_extents[j] * factor, Math.Min(_extents[j], First));
            _caps[j] = lasts ? _extents[j] : _caps[j];
        }
    }

    /// <summary>Whether a point is within reach of one that the belief has.</summary>
    public bool IsMeasured(double[] point, Belief belief)
    {
        double[] sizes = Sizes;
        return point.Length > 0 && belief.Samples.Any(sample => axes.Distance(sample.Point, point, sizes) < 1);
    }

    public void Open() => Array.Fill(_extents, Widest);

    /// <summary>
    /// Adds random candidates about a centre, at shares of the reach that are spread evenly in their logarithm.
    /// </summary>
    public void Scatter(Candidates points, double[] centre, int count, (double Least, double Most) shares, RandomSource random)
    {
        double[] sizes = Sizes, direction = new double[sizes.Length];
        for (int i = 0; i < count; i++)
        {
            // Every third moves one variable alone, which is how an idle one finds its size beside a sensitive one.
            int alone = i % 3 == 2 ? random.Index(sizes.Length) : -1;
            random.FillDirection(direction);
            double largest = alone < 0 ? direction.Max(Math.Abs) : Math.Abs(direction[alone]);
            double share = shares.Least * Elementary.Pow(shares.Most / shares.Least, random.Uniform());
            for (int j = 0; j < sizes.Length; j++)
            {
                direction[j] *= alone < 0 || j == alone ? Math.Max(share * sizes[j], 0.7 * axes.Step(j)) / largest : 0;
            }

            if (alone >= 0 && axes.Metric.IsChoice(alone))
            {
                points.AddWith(centre, alone, random.Uniform(0, Geometry.BoxSize));
            }
            else
            {
                points.Add(centre, 1, direction);
            }
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_extents);
        checkpoint.Keep(_caps);
    }
}
