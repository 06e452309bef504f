namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// How rippled the ground is, from the share of mirrored pairs that have a dip between them; a smooth top has none. Ripples trap
/// small steps, teach a false shape and look like optima of their own.
/// </summary>
internal sealed class Roughness
{
    /// <summary>How fast the share of dips follows: at the present radius, and near the top.</summary>
    private const double Rate = 0.2, SlowRate = 0.03;

    /// <summary>Dips at radii between these are ripples: above, other hills make them, and below, rounding.</summary>
    private const double FinestRipple = 0.01, CoarsestRipple = 0.7;

    /// <summary>From this share on a hill is rippled; below that one the mean is taken for 0.</summary>
    private const double Rippled = 0.1, Nothing = 1e-6;

    private double _nearTop;

    /// <summary>The recent share of dips, at the present radius.</summary>
    public double Dips { get; private set; }

    /// <summary>Whether the hill is rippled at a scale too fine for the ripples to count as optima.</summary>
    public bool HasRipples => _nearTop > Rippled;

    public void Reset() => (Dips, _nearTop) = (0, 0);

    public void Inherit(Roughness other) => _nearTop = Math.Max(_nearTop, other._nearTop);

    /// <summary>Takes the centre's value, then those of the pairs. A dip no deeper than the tolerance is not counted.</summary>
    public void Observe(ReadOnlySpan<double> values, double tolerance, double radius)
    {
        int dips = 0;
        for (int i = 1; i < values.Length; i += 2)
        {
            dips += values[i] + values[i + 1] - (2 * values[0]) > tolerance && Score.IsFeasible(values[0]) ? 1 : 0;
        }

        double share = dips / (double)(values.Length / 2);
        Dips = Fade(Dips, share, Rate);
        _nearTop = radius is > FinestRipple and < CoarsestRipple ? Fade(_nearTop, share, SlowRate) : _nearTop;
    }

    /// <summary>A mean that fades for long would end in subnormal numbers, which are slow.</summary>
    private static double Fade(double mean, double share, double rate) =>
        share == 0 && mean < Nothing ? 0 : mean + (rate * (share - mean));
}
