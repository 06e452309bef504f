using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>An upper confidence bound on a Gaussian process that forgets, over a sliding window of evaluations.</summary>
public sealed record GpUcb : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "gp-ucb";

    /// <inheritdoc/>
    public override string Description => "Confidence bound on a windowed Gaussian process: a baseline for few evaluations";

    /// <summary>The window grows with the variables, and the work with its cube.</summary>
    public override int MaxVariables => 40;

    /// <summary>The standard deviations that the bound adds to the mean.</summary>
    public double Optimism { get; init; } = 1.5;

    /// <summary>The latest evaluations that the model holds; 0 for 40, and 10 more for each variable.</summary>
    public int Window { get; init; }

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Number("optimism", "Deviations added to the mean", Optimism, 0, 100, v => this with { Optimism = v }),
        Setting.Whole("window", "Evaluations that are kept; 0 for 40 + 10 D", Window, 0, 1000, v => this with { Window = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new GpUcbOptimizer(this, context);
}
