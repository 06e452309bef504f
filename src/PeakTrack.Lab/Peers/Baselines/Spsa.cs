using PeakTrack.Algorithms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>Simultaneous perturbation (Spall) with constant gains, so that it keeps following one optimum.</summary>
public sealed record Spsa : Algorithm
{
    /// <inheritdoc/>
    public override string Name => "spsa";

    /// <inheritdoc/>
    public override string Description => "Extremum seeking by simultaneous perturbation: a baseline for few evaluations";

    /// <summary>How far each variable is perturbed, in percent of its range.</summary>
    public double Dither { get; init; } = 3;

    /// <summary>The typical step of each variable, in percent of its range.</summary>
    public double Step { get; init; } = 1.5;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Positive("dither", "Perturbation, in percent of each range", Dither, 50, v => this with { Dither = v }),
        Setting.Positive("step", "Typical step, in percent of each range", Step, 50, v => this with { Step = v }),
    ];

    /// <inheritdoc/>
    public override Optimizer CreateOptimizer(OptimizerContext context) => new SpsaOptimizer(this, context);
}
