namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What all parts of one run share.</summary>
internal sealed class Setup(PeakTrack.Adaptive options, OptimizerContext context)
{
    public int Dimension { get; } = context.Dimension;

    public RandomSource Random { get; } = context.Random;

    public IReadOnlyList<(int Coordinate, double Step)> WholeSteps { get; } =
        [.. context.Coordinates.Select((coordinate, j) => (j, coordinate.Step)).Where(whole => whole.Step > 0)];

    public NoiseLevel Noise { get; } = new();

    public Rates Rates { get; } = new(context.Dimension);

    public bool Uses(Mechanism mechanism) => options.Without != mechanism;
}
