using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// A random walk with a long memory, exp(−gap / memory), which is as rough as clouds or a load from one reading to the next.
/// </summary>
internal sealed class Wander(Hyperparameter variance) : Term(variance)
{
    /// <summary>In usual intervals. Only the variance that one interval adds matters, so this need not be learned.</summary>
    private const double Memory = 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(Matrix gaps, Span<Lanes> row)
    {
        for (int v = 0; v < row.Length; v++)
        {
            row[v] += Covariance(gaps, v);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        for (int v = 0; v < weights.Length; v++)
        {
            Variance.AddSlope(weights[v] * Covariance(gaps, v));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Covariance(Matrix gaps, int v) =>
        Elementary.Decay(Vector512.Abs(gaps.Vector(Frame.DriftInput, v)) * (1 / Memory)) * Variance.Value;
}
