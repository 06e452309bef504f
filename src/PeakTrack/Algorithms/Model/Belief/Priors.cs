namespace PeakTrack.Algorithms.Model;

/// <summary>A log-normal prior.</summary>
/// <param name="Usual">Its median.</param>
/// <param name="Width">The deviation of the logarithm; 0 fixes the value.</param>
internal readonly record struct Prior(double Usual, double Width)
{
    /// <summary>How far the logarithm may fall below that of the median.</summary>
    public double MostFall { get; init; } = 8 * Width;

    public static Prior Fixed(double value) => new(value, 0);
}

/// <summary>
/// What is expected before any sample, as chosen on functions that drift by their own width in some hundreds of evaluations.
/// Variances are multiples of that of the shape's part that neither moves nor is a sum over the variables.
/// </summary>
internal sealed record Priors
{
    /// <summary>A variable's length in percent of its range, for one variable. It grows with the root of their number.</summary>
    public Prior Length { get; init; } = new(16, 0.4);

    public double LengthSpread { get; init; } = 0.4;

    public Prior Additive { get; init; } = new(0.135, 1.5);

    /// <summary>How much finer the detail of the additive part is.</summary>
    public Prior Detail { get; init; } = new(2.7, 1);

    public Prior Moving { get; init; } = new(0.82, 0.4);

    /// <summary>It cannot fall far. Samples crowd about one top, whose calm would be taken for the whole function's.</summary>
    public Prior Rate { get; init; } = new(0.007, 0.5) { MostFall = 1.2 };

    public Prior Jump { get; init; } = new(0.3, 1);

    public Prior Level { get; init; } = new(0.06, 1.5);

    public Prior LevelRate { get; init; } = new(0.007, 1);

    /// <summary>The unknown offset of all values.</summary>
    public Prior Offset { get; init; } = Prior.Fixed(2);

    public Prior Noise { get; init; } = new(0.005, 3);

    /// <summary>Where the warp bends, in spreads of the values. Like the rate, it must not follow one top's fine detail.</summary>
    public Prior Knee { get; init; } = new(1.65, 1) { MostFall = 1.5 };

    /// <summary>A knee so far out that it only tames wild values.</summary>
    public static Prior FarKnee => Prior.Fixed(20);
}
