using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Matérn 5/2, with a length for each input: (1 + r + r²/3) exp(−r), where r is √5 times the distance in lengths.
/// </summary>
internal sealed class Matern(Hyperparameter variance, Hyperparameter[] lengths, int firstInput = 0) : Term(variance)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(Matrix gaps, Span<Lanes> row)
    {
        for (int v = 0; v < row.Length; v++)
        {
            Lanes r = Distance(gaps, v);
            row[v] += (Lanes.One + r + (r * r * (1.0 / 3))) * Elementary.Decay(r) * Variance.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        for (int v = 0; v < weights.Length; v++)
        {
            Lanes r = Distance(gaps, v), weight = weights[v] * Elementary.Decay(r) * Variance.Value;
            Variance.AddSlope(weight * (Lanes.One + r + (r * r * (1.0 / 3))));
            Lanes bySquare = weight * (Lanes.One + r) * (5.0 / 3);
            for (int j = 0; j < lengths.Length; j++)
            {
                Lanes gap = gaps.Vector(firstInput + j, v) * lengths[j].Inverse;
                lengths[j].AddSlope(bySquare * gap * gap);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Distance(Matrix gaps, int v)
    {
        Lanes square = Lanes.Zero;
        for (int j = 0; j < lengths.Length; j++)
        {
            Lanes gap = gaps.Vector(firstInput + j, v) * lengths[j].Inverse;
            square += gap * gap;
        }

        return Vector512.Sqrt(square) * Sqrt5;
    }
}
