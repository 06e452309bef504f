namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Under noise or drift, turns the constraints into a smooth penalty whose top lies just inside them: an augmented Lagrangian.
/// Ranking by feasibility would act on single noisy readings, and hold the centre a whole radius away from a limit.
/// </summary>
internal sealed class AugmentedLagrangian(Setup setup, int pairs)
{
    /// <summary>
    /// How fast the multipliers follow the violation, and the spreads the samples, in a generation of whole steps.
    /// </summary>
    private const double MultiplierRate = 0.3, SpreadRate = 0.3;

    /// <summary>The penalty for violating a constraint by its spread, in spreads of the objective.</summary>
    private const double Stiffness = 0.5;

    /// <summary>It aims inside by this many deviations of a constraint's noise, and by that share of its spread.</summary>
    private const double NoiseMargin = 0.8, SpreadMargin = 0.05;

    private readonly double[] _multipliers = new double[setup.Channels], _spreads = new double[setup.Channels];
    private readonly double[] _readings = new double[setup.Channels * (1 + (2 * pairs))];

    /// <summary>The noise of the penalized values.</summary>
    public double Deviation { get; private set; }

    public void Reset()
    {
        Array.Clear(_multipliers);
        Array.Clear(_spreads);
    }

    /// <summary>Gives a generation its penalized values, and adapts the penalty.</summary>
    public void Apply(Generation generation, Batch batch, int first, double stepShare, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ReadingRow.Copy(batch, first + generation.PlaceOf(i), _readings.AsSpan(i * setup.Channels, setup.Channels));
            values[i] = At(i, 0);
        }

        MeasureSpread(0, values.Length);
        double variance = setup.Noise.Deviation * setup.Noise.Deviation;
        for (int channel = 1; channel < setup.Channels; channel++)
        {
            MeasureSpread(channel, values.Length);
            double price = Penalize(channel, stepShare, values) * setup.Noise.DeviationOf(channel);
            variance += price * price;
        }

        Deviation = Math.Sqrt(variance);
    }

    private double At(int sample, int channel) => _readings[(sample * setup.Channels) + channel];

    /// <summary>Subtracts one constraint's penalty, and returns its price at the centre.</summary>
    private double Penalize(int channel, double stepShare, Span<double> values)
    {
        // A pass-or-fail limit has no spread while all samples are on one side.
        double spread = _spreads[channel] > 0 ? _spreads[channel] : Math.Abs(At(0, channel));
        double weight = 2 * Stiffness * (_spreads[0] > 0 ? _spreads[0] : 1) / (spread * spread), multiplier = _multipliers[channel];
        if (!(weight > 0 && weight < double.PositiveInfinity))
        {
            return 0;
        }

        double margin = (NoiseMargin * setup.Noise.DeviationOf(channel)) + (SpreadMargin * _spreads[channel]);
        for (int i = 0; i < values.Length; i++)
        {
            double price = Math.Max(0, multiplier + (weight * (At(i, channel) + margin)));
            values[i] = Score.Of(values[i] - ((price - multiplier) * (price + multiplier) / (2 * weight)));
        }

        // Clipped, so that the long way to the feasible region does not wind the multiplier up.
        double pull = weight * Math.Clamp(At(0, channel) + margin, -spread, spread);
        if (double.IsFinite(pull))
        {
            _multipliers[channel] = Math.Max(0, multiplier + (MultiplierRate * stepShare * pull));
        }

        return _multipliers[channel];
    }

    /// <summary>The typical difference between a sample and the centre.</summary>
    private void MeasureSpread(int channel, int samples)
    {
        (double sum, int count) = (0, 0);
        for (int i = 1; i < samples; i++)
        {
            if (Math.Abs(At(i, channel) - At(0, channel)) is < Score.LargestPlain and var difference)
            {
                (sum, count) = (sum + difference, count + 1);
            }
        }

        if (sum > 0)
        {
            _spreads[channel] += (_spreads[channel] > 0 ? SpreadRate : 1) * ((sum / count) - _spreads[channel]);
        }
    }
}
