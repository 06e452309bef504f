namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The sample size, weights and learning rates of the evolution strategy, after Hansen's defaults.
/// The pairs grow with the logarithm of the dimension, and the step size adapts half as fast again as his, to follow changes.
/// </summary>
internal sealed class StrategyRates
{
    public StrategyRates(int dimension, int breadth = 1)
    {
        int pairs = Pairs = breadth * (int)Math.Round(2 + (1.25 * Elementary.Log(dimension)));
        Weights = new double[2 * pairs];
        double total = 0;
        for (int rank = 1; rank <= pairs; rank++)
        {
            total += Weights[rank - 1] = Elementary.Log((pairs + 0.5) / rank);
        }

        foreach (ref double weight in Weights.AsSpan())
        {
            weight /= total;
        }

        double squares = Geometry.Dot(Weights, Weights), parents = 1 / squares;

        // The two samples of a pair pull against each other, so a random ranking gives a shorter step than the weights suggest.
        double randomStep = squares - ((1 - squares) / ((2 * pairs) - 1));
        Path = (parents + 2) / (dimension + parents + 5);
        PathGain = Math.Sqrt(Path * (2 - Path) / randomStep);
        RandomPathLength = Math.Sqrt(dimension) * (1 - (1.0 / (4 * dimension)) + (1.0 / (21.0 * dimension * dimension)));
        StepSize = 1.5 * Path / (1 + Path + (2 * Math.Max(0, Math.Sqrt((parents - 1) / (dimension + 1)) - 1)));
        ShapeFromPath = 1 / (((dimension + 1.3) * (dimension + 1.3)) + parents);
        ShapeFromPairs = Math.Min(0.5, (parents - 1.75 + squares) / (((dimension + 2.0) * (dimension + 2)) + parents));
    }

    /// <summary>The mirrored pairs in a generation.</summary>
    public int Pairs { get; }

    /// <summary>By rank, best first; they sum to 1, and the worse half has none.</summary>
    public double[] Weights { get; }

    public double Path { get; }

    public double PathGain { get; }

    public double RandomPathLength { get; }

    public double StepSize { get; }

    public double ShapeFromPath { get; }

    public double ShapeFromPairs { get; }
}
