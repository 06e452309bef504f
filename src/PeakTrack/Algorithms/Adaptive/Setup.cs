namespace PeakTrack.Algorithms;

/// <summary>What all parts of one run share.</summary>
internal sealed class Setup(Adaptive options, OptimizerContext context)
{
    public int Dimension { get; } = context.Dimension;

    public RandomSource Random { get; } = context.Random;

    public IReadOnlyList<(int Coordinate, double Step)> WholeSteps { get; } = context.WholeSteps;

    public NoiseLevel Noise { get; } = new();

    public Rates Rates { get; } = new(context.Dimension);

    public bool Uses(Mechanism mechanism) => options.Without != mechanism;
}
