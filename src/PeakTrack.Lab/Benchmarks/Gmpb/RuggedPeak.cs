using System.Numerics;
using System.Runtime.CompilerServices;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>
/// One peak of GMPB, h − sqrt(Σ w T(y)²), with one coordinate in each vector lane. It uses the transform in the form
/// T(y)² = y² exp(2τ (sin ηL + sin η′L)), with L = ln |y| and the pair of η that belongs to the sign of y.
/// </summary>
/// <param name="peak">The peak as it is now.</param>
/// <param name="target">The peak at the end of its drift, or the same.</param>
internal sealed class RuggedPeak(GmpbPeak peak, GmpbPeak target)
{
    private readonly Frame _frame = new(Matrices.Transpose(peak.Rotation));
    private readonly Glide<double> _weights = new(VectorMath.Pack(peak.Weights), VectorMath.Pack(target.Weights));
    private readonly Glide<double> _numbers = new(Numbers(peak), Numbers(target));
    private readonly Vector<double>[] _terms = VectorMath.Allocate(peak.Centre.Length);
    private double _progress;

    /// <summary>The peak's value at that share of its drift.</summary>
    public double Evaluate(ReadOnlySpan<double> point, double progress)
    {
        if (progress != _progress)
        {
            _weights.MoveTo(_progress = progress);
            _numbers.MoveTo(progress);
        }

        ReadOnlySpan<double> numbers = _numbers.Now.Lanes();
        _frame.Apply(point, origin: numbers[6..], _terms);
        Transform(_terms, _weights.Now, tau: numbers[1], etaOverPi: numbers[2..6]);
        return numbers[0] - Math.Sqrt(_terms.SumLanes(point.Length));
    }

    private static Vector<double>[] Numbers(GmpbPeak peak) =>
        VectorMath.Pack([peak.Height, peak.Tau, .. Array.ConvertAll(peak.Eta, eta => eta / Math.PI), .. peak.Centre]);

    /// <summary>Turns each y into w T(y)². It is a method of its own so that the compiler has room to inline into it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Transform(Vector<double>[] terms, Vector<double>[] weights, double tau, ReadOnlySpan<double> etaOverPi)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            Vector<double> y = terms[i], log = VectorMath.Log(Vector.Abs(y));
            Vector<long> positive = Vector.GreaterThan(y, Vector<double>.Zero);
            Vector<double> first =
                Vector.ConditionalSelect(positive, new Vector<double>(etaOverPi[0]), new Vector<double>(etaOverPi[2]));
            Vector<double> second =
                Vector.ConditionalSelect(positive, new Vector<double>(etaOverPi[1]), new Vector<double>(etaOverPi[3]));
            terms[i] =
                weights[i] * y * y * VectorMath.Exp((VectorMath.SinPi(first * log) + VectorMath.SinPi(second * log)) * (2 * tau));
        }
    }
}
