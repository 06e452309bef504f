using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

/// <summary>Some of the inputs of many points, with a column for each point.</summary>
internal sealed class Inputs(Axes axes, int capacity)
{
    private readonly Matrix _gaps = new(axes.Count, capacity);

    public Matrix Values { get; } = new(axes.Count, capacity);

    /// <summary>The gaps from one point to the first of these. They hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix GapsFrom(ReadOnlySpan<double> point, int count)
    {
        for (int j = 0; j < point.Length; j++)
        {
            Span<Lanes> values = Values.Vectors(j, count), gaps = _gaps.Vectors(j, count);
            for (int v = 0; v < values.Length; v++)
            {
                gaps[v] = axes.Chord(j, point[j], values[v]);
            }
        }

        return _gaps;
    }
}
