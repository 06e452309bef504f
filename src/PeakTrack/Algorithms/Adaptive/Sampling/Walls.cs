namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Lets a strategy slide along a limit of which it knows only pass or fail, after Arnold and Hansen (2012): the fading mean
/// of the steps that broke a constraint is its normal, and the shape is flattened along that.
/// </summary>
internal sealed class Walls(Setup setup)
{
    /// <summary>For each channel; that of the objective stands for failed evaluations.</summary>
    private readonly double[] _normals = new double[setup.Channels * setup.Dimension];

    /// <summary>
    /// The paper's rate of fading, and three times its flattening, since a pair teaches once where it has two samples.
    /// </summary>
    private readonly double _fading = 1.0 / (setup.Dimension + 2), _flattening = 0.3 / (setup.Dimension + 2);

    public void Reset() => Array.Clear(_normals);

    /// <summary>Learns from the pairs that have one sample on each side of a limit.</summary>
    public void Avoid(Generation generation, Batch batch, int first, StepShape shape)
    {
        for (int pair = 0; pair < generation.Pairs; pair++)
        {
            int ahead = first + generation.PlaceOf(1 + (2 * pair));
            for (int channel = 0; channel < setup.Channels; channel++)
            {
                int side = (Breaks(batch, ahead, channel) ? 1 : 0) - (Breaks(batch, ahead + 1, channel) ? 1 : 0);
                if (side != 0)
                {
                    Span<double> normal = _normals.AsSpan(channel * setup.Dimension, setup.Dimension);
                    Geometry.AddScaled(normal, -_fading, normal);
                    Geometry.AddScaled(normal, side * _fading, generation.Normal(pair));
                    shape.Squeeze(normal, _flattening);
                }
            }
        }
    }

    private static bool Breaks(Batch batch, int index, int channel) =>
        channel == 0 ? batch.Value(index) == Score.Failed : batch.Constraints(index)[channel - 1] > 0;
}
