namespace PeakTrack.Lab.Benchmarks;

/// <summary>One instance of a machine. A moment is the number of a reading, from 0.</summary>
internal sealed record Plant
{
    public required Timeline Timeline { get; init; }

    public required SearchSpace Space { get; init; }

    /// <summary>Where the machine stands at first. It keeps the limits at every moment, so holding it is safe.</summary>
    public required double[] Start { get; init; }

    /// <inheritdoc cref="TrackerOptions.MaxStep"/>
    public required double MaxStep { get; init; }

    /// <summary>The true value of a setting at a moment.</summary>
    public required Func<double[], int, double> Value { get; init; }

    /// <summary>The best feasible setting of a moment, or the top of each hill where they compete.</summary>
    public required Func<int, double[][]> Tops { get; init; }

    /// <summary>The deviation of the noise that is added to a value.</summary>
    public double Noise { get; init; }

    /// <summary>The deviation of a further noise, as a share of the value.</summary>
    public double RelativeNoise { get; init; }

    public Limit[] Limits { get; init; } = [];

    public MeasuredCondition[] Conditions { get; init; } = [];
}

/// <summary>A quantity that must stay low.</summary>
/// <param name="Quantity">Its true value for a setting and a moment.</param>
/// <param name="Bound">The most that the algorithm is told to allow.</param>
/// <param name="Noise">The deviation of its sensor.</param>
internal sealed record Limit(Func<double[], int, double> Quantity, double Bound, double Noise)
{
    /// <summary>The machine's real limit lies so many deviations beyond the bound, as an engineer would arrange it.</summary>
    private const double SafetyMargin = 3;

    public double Excess(double[] setting, int moment) => Quantity(setting, moment) - Bound;

    public bool IsBroken(double[] setting, int moment) => Excess(setting, moment) > SafetyMargin * Noise;
}

/// <summary>Something that is measured and not set.</summary>
/// <param name="Variable">Its name, its kind and its usual range, which readings may leave.</param>
/// <param name="Readings">What its sensor shows before each move; for a choice, the number of the name, from 0.</param>
internal sealed record MeasuredCondition(Variable Variable, double[] Readings);
