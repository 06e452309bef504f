namespace PeakTrack.Algorithms.Model;

/// <summary>A log-normal prior.</summary>
/// <param name="Usual">Its median.</param>
/// <param name="Width">The deviation of the logarithm; 0 fixes the value.</param>
internal readonly record struct Prior(double Usual, double Width)
{
    /// <summary>How far the logarithm may fall below that of the median.</summary>
    public double MostFall { get; init; } = 8 * Width;

    /// <summary>How far the median's logarithm may sink in a long calm, so that the calm is believed in the end.</summary>
    public double MostSinking { get; init; }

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

    public double LengthSpread { get; init; } = 0.6;

    public Prior Additive { get; init; } = new(0.135, 1.5);

    /// <summary>How much finer the detail of the additive part is.</summary>
    public Prior Detail { get; init; } = new(2.7, 1);

    public Prior Moving { get; init; } = new(0.82, 0.4);

    /// <summary>It cannot fall far. Samples crowd about one top, whose calm would be taken for the whole function's.</summary>
    public Prior Rate { get; init; } = new(0.007, 0.5) { MostFall = 1.2, MostSinking = 12 };

    public Prior Jump { get; init; } = new(0.3, 1);

    public Prior Level { get; init; } = new(0.06, 1.5);

    public Prior LevelRate { get; init; } = new(0.007, 1);

    public Prior Wander { get; init; } = Prior.Fixed(0);

    public Prior ShapeByConditions { get; init; } = new(4, 1);

    public Prior LevelByConditions { get; init; } = new(4, 2.5);

    /// <summary>
    /// In percent of a condition's usual range. They may differ widely, so that one can turn out to do nothing.
    /// </summary>
    public Prior ConditionLength { get; init; } = new(100, 1);

    public double ConditionSpread { get; init; } = 1.5;

    /// <summary>The unknown offset of all values.</summary>
    public Prior Offset { get; init; } = Prior.Fixed(2);

    public Prior Noise { get; init; } = new(0.005, 3);

    /// <summary>
    /// Where the warp bends, in spreads of the values. Like the rate, it must not follow one top's fine detail.
    /// </summary>
    public Prior Knee { get; init; } = new(1.65, 1) { MostFall = 1.5 };

    /// <summary>For a live run without a start, which stays on one top after a search.</summary>
    public static Priors Live => new()
    {
        Length = new(12, 0.4),
        LengthSpread = 0.4,
        Wander = new(1e-4, 2),
        Noise = new(5e-4, 3),
    };

    /// <summary>
    /// For a machine with a start to protect. Its variables may differ a hundredfold, it may hardly drift, and its level is
    /// lively until the readings show otherwise. The warp would take a low level for a poor setting.
    /// </summary>
    public static Priors Guarded => new()
    {
        Length = new(16, 0.6),
        LengthSpread = 0.8,
        Moving = new(0.82, 0.7),
        Rate = new(0.005, 0.8) { MostFall = 2.5, MostSinking = 2 },
        Jump = new(0.3, 1),
        Level = new(2, 2) { MostFall = 4, MostSinking = 4 },
        LevelRate = new(0.02, 1) { MostFall = 1 },
        Wander = new(0.05, 3),
        Noise = new(0.005, 3),
        Knee = FarKnee,
    };

    /// <summary>A knee so far out that it only tames wild values.</summary>
    public static Prior FarKnee => Prior.Fixed(20);
}
