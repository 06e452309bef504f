namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Weighs the loss against the constraints' violations, so that a descent may leave the feasible region on its way along a
/// curved limit. It aims slightly inside, since only feasible points can be reported.
/// </summary>
internal sealed class MeritFunction(int constraints)
{
    /// <summary>How far inside it aims, as a distance in the box.</summary>
    private const double Inside = 1e-9;

    /// <summary>A violation must cost more than its multiplier says that it gains.</summary>
    private const double Surcharge = 1.5;

    /// <summary>A constraint that is not active costs this share of what it would if it alone held up the loss.</summary>
    private const double LeastPrice = 0.01;

    private readonly double[] _prices = new double[constraints], _margins = new double[constraints], _extra = new double[constraints];

    /// <summary>The constraints' values with their margins, as of the latest <see cref="Aim"/>.</summary>
    public double[] Levels { get; } = new double[constraints];

    public void Reset()
    {
        Array.Clear(_prices);
        Array.Clear(_extra);
    }

    public void Aim(ReadOnlySpan<double> reading, Slopes slopes)
    {
        for (int c = 0; c < constraints; c++)
        {
            _margins[c] = (Inside * Geometry.Length(slopes[1 + c])) + _extra[c];
            Levels[c] = reading[1 + c] + _margins[c];
        }
    }

    /// <summary>Adds to the levels how much the constraints bent along a step, for a step that allows for that.</summary>
    public void AimPast(ReadOnlySpan<double> reading, Slopes slopes, ReadOnlySpan<double> step)
    {
        for (int c = 0; c < constraints; c++)
        {
            Levels[c] = reading[1 + c] + _margins[c] - Geometry.Dot(step, slopes[1 + c]);
        }
    }

    /// <summary>Aims further inside the constraints that a reading violates, as rounded outputs need.</summary>
    public void Widen(ReadOnlySpan<double> reading)
    {
        for (int c = 0; c < constraints; c++)
        {
            _extra[c] += reading[1 + c] > 0 ? reading[1 + c] + _margins[c] : 0;
        }
    }

    /// <summary>Powell's rule: prices rise at once and fall slowly. A constraint without a slope is a wall.</summary>
    public void SetPrices(ReadOnlySpan<double> multipliers, Slopes slopes)
    {
        for (int c = 0; c < constraints; c++)
        {
            double steepness = Geometry.Length(slopes[1 + c]);
            double needed = Math.Max(Surcharge * multipliers[c], LeastPrice * Geometry.Length(slopes[0]) / steepness);
            double former = double.IsFinite(_prices[c]) ? _prices[c] : 0;
            _prices[c] = steepness > 0 ? Math.Max(needed, (former + needed) / 2) : double.PositiveInfinity;
        }
    }

    public double Penalty(ReadOnlySpan<double> reading)
    {
        double sum = 0;
        for (int c = 0; c < constraints; c++)
        {
            double violation = reading[1 + c] + _margins[c];
            sum += violation > 0 ? _prices[c] * violation : 0;
        }

        return sum;
    }

    public double Gain(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double gain = to[0] - from[0] + (Penalty(from) - Penalty(to));
        return double.IsNaN(gain) ? double.NegativeInfinity : gain;
    }
}
