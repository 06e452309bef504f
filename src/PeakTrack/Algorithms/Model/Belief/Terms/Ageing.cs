using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>What is renewed with time: Matérn 3/2 in the age, (1 + r) exp(−r), where r is √3 times the gap in age.</summary>
/// <param name="variance">Its variance.</param>
/// <param name="rate">The age that one usual interval adds.</param>
/// <param name="jump">The age that a jump adds.</param>
internal sealed class Ageing(Hyperparameter variance, Hyperparameter rate, Hyperparameter jump) : Term(variance)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(Matrix gaps, Span<Lanes> row)
    {
        for (int v = 0; v < row.Length; v++)
        {
            Lanes age = (gaps.Vector(Frame.DriftInput, v) * rate.Value) + (gaps.Vector(Frame.JumpsInput, v) * jump.Value);
            Lanes r = Vector512.Abs(age) * Sqrt3;
            row[v] += (Lanes.One + r) * Elementary.Decay(r) * Variance.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        for (int v = 0; v < weights.Length; v++)
        {
            Lanes byDrift = gaps.Vector(Frame.DriftInput, v) * rate.Value;
            Lanes byJumps = gaps.Vector(Frame.JumpsInput, v) * jump.Value;
            Lanes age = byDrift + byJumps, r = Vector512.Abs(age) * Sqrt3;
            Lanes weight = weights[v] * Elementary.Decay(r) * Variance.Value, byAge = weight * age * -3;
            Variance.AddSlope(weight * (Lanes.One + r));
            rate.AddSlope(byAge * byDrift);
            jump.AddSlope(byAge * byJumps);
        }
    }
}
