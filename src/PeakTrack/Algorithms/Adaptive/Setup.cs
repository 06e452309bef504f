namespace PeakTrack.Algorithms;

/// <summary>What all parts of one run share.</summary>
internal sealed class Setup(Adaptive options, OptimizerContext context)
{
    private readonly Dictionary<int, Rates> _rates = [];

    public int Dimension { get; } = context.Dimension;

    public RandomSource Random { get; } = context.Random;

    public NoiseLevel Noise { get; } = new();

    public bool Uses(Mechanism mechanism) => options.Without != mechanism;

    /// <summary>The rates for a multiple of the usual number of samples in a generation.</summary>
    public Rates Rates(int multiple = 1)
    {
        int pairs = multiple * (int)Math.Round(2 + (1.25 * Math.Log(Dimension)));
        return _rates.TryGetValue(pairs, out Rates? rates) ? rates : _rates[pairs] = new Rates(pairs, Dimension);
    }
}
