using System.Numerics;
using System.Runtime.CompilerServices;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The weights of a composition's components. At a component's centre, only its own is left.</summary>
internal sealed class Blend(int count)
{
    /// <summary>Each component is scaled to fall by this much towards a corner of its range.</summary>
    public const double Depth = 2000;

    private readonly Vector<double>[] _blocks = VectorMath.Allocate(count);

    /// <summary>To be filled with exponents, which <see cref="Weigh"/> turns into the weights.</summary>
    public Span<double> Weights => _blocks.Lanes()[..count];

    /// <summary>Takes the exponentials, damps all but the largest, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weigh()
    {
        _blocks.Lanes()[count..].Clear();
        foreach (ref Vector<double> block in _blocks.AsSpan())
        {
            // The limit only serves points far outside the box.
            block = VectorMath.Exp(Vector.MaxNative(new(-700.0), block));
        }

        double top = 0;
        foreach (double weight in Weights)
        {
            top = double.MaxNative(top, weight);
        }

        double square = top * top, fourth = square * square, damping = 1 - (fourth * fourth * square), total = 0;
        foreach (ref double weight in Weights)
        {
            total += weight *= weight == top ? 1 : damping;
        }

        return total;
    }
}
