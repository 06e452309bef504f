namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Cumulative step-size adaptation: steps that keep one direction are too short, and steps that cancel are too long.
/// </summary>
internal sealed class StepSize(int dimension)
{
    /// <summary>Faster growth would carry a strategy over a small hill.</summary>
    private const double MostGrowth = 1.5;

    private readonly double[] _path = new double[dimension];

    /// <summary>
    /// How much of its steady length a random path has reached. Without it every restart would begin by shrinking.
    /// </summary>
    private double _fill;

    /// <summary>The fading sum of the recent steps.</summary>
    public ReadOnlySpan<double> Path => _path;

    /// <summary>The path's length over that of a random one.</summary>
    public double Straightness { get; private set; }

    public void Reset()
    {
        Array.Clear(_path);
        (_fill, Straightness) = (0, 0);
    }

    /// <summary>Adds a generation's step, and returns the factor by which the radius should grow.</summary>
    /// <remarks>The boldness is added to the straightness, to keep the steps long.</remarks>
    public double Adapt(Generation generation, StrategyRates rates, double boldness)
    {
        double keep = 1 - rates.Path;
        Geometry.Scale(_path, keep);
        for (int pair = 0; pair < rates.Pairs; pair++)
        {
            Geometry.AddScaled(_path, rates.PathGain * generation.Pull(pair), generation.Normal(pair));
        }

        _fill = 1 - ((1 - _fill) * keep * keep);
        Straightness = Math.Sqrt(Geometry.Dot(_path, _path) / _fill) / rates.RandomPathLength;

        return Math.Min(Elementary.Exp(rates.StepSize * (Straightness + boldness - 1)), MostGrowth);
    }
}
