using System.Numerics;
using System.Runtime.CompilerServices;

namespace PeakTrack.Lab;

/// <summary>
/// One peak of GMPB, h − sqrt(Σ w T(y)²), with one coordinate in each vector lane. It uses the transform in the form
/// T(y)² = y² exp(2τ (sin ηL + sin η′L)), L = ln |y|, which shows that the ripples shrink a term by exp(−4|τ|) at most.
/// </summary>
internal sealed class RuggedPeak
{
    /// <summary>Keeps the bounds true in spite of rounding.</summary>
    private const double Margin = 1 - 1e-9;

    private readonly Frame _frame;
    private readonly Glide _weights, _numbers;
    private readonly Vector<double>[] _y, _terms;
    private readonly double _leastRipple;
    private double _progress;

    /// <param name="peak">The peak as it is now.</param>
    /// <param name="target">The peak at the end of its drift, or the same.</param>
    /// <param name="widthExponent">The power of the widths.</param>
    public RuggedPeak(GmpbPeak peak, GmpbPeak target, int widthExponent)
    {
        double Weight(double width) => widthExponent == 2 ? width * width : width;
        Vector<double>[] Weights(GmpbPeak p) => VectorMath.Pack(Array.ConvertAll(p.Widths, Weight));
        static Vector<double>[] Numbers(GmpbPeak p) =>
            VectorMath.Pack([p.Height, p.Tau, .. Array.ConvertAll(p.Eta, eta => eta / Math.PI), .. p.Centre]);

        _frame = new Frame(Matrices.Transpose(peak.Rotation));
        (_weights, _numbers) = (new Glide(Weights(peak), Weights(target)), new Glide(Numbers(peak), Numbers(target)));
        (_y, _terms) = (VectorMath.Allocate(peak.Centre.Length), VectorMath.Allocate(peak.Centre.Length));
        _leastRipple = Margin * Math.Exp(-4 * Math.Max(Math.Abs(peak.Tau), Math.Abs(target.Tau)));
        LeastSlope = Math.Sqrt(_leastRipple * Weight(Math.Min(peak.Widths.Min(), target.Widths.Min())));
    }

    /// <summary>The peak falls at least this fast with the distance from its centre.</summary>
    public double LeastSlope { get; }

    /// <summary>The higher of <paramref name="best"/> and the peak's value, at that share of its drift.</summary>
    public double Raise(double best, ReadOnlySpan<double> point, double progress)
    {
        if (progress != _progress)
        {
            _weights.MoveTo(_progress = progress);
            _numbers.MoveTo(progress);
        }

        ReadOnlySpan<double> numbers = _numbers.Now.Lanes();
        double height = numbers[0], tau = numbers[1];
        Vector<double>[] y = _y, terms = _terms, weights = _weights.Now;
        _frame.Apply(point, numbers[6..], y);
        for (int i = 0; i < y.Length; i++)
        {
            terms[i] = weights[i] * y[i] * y[i];
        }

        if (best > double.NegativeInfinity && height - Math.Sqrt(_leastRipple * terms.SumLanes(point.Length)) <= best)
        {
            return best;
        }

        Ripple(tau, numbers[2..6]);
        return Math.Max(best, height - Math.Sqrt(terms.SumLanes(point.Length)));
    }

    /// <summary>A method of its own, so that the compiler has room to inline the elementary functions.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Ripple(double tau, ReadOnlySpan<double> etaOverPi)
    {
        Vector<double>[] y = _y, terms = _terms;
        for (int i = 0; i < y.Length; i++)
        {
            Vector<long> positive = Vector.GreaterThan(y[i], Vector<double>.Zero);
            Vector<double> log = VectorMath.Log(Vector.Abs(y[i]));
            Vector<double> first = Vector.ConditionalSelect(positive, new Vector<double>(etaOverPi[0]), new Vector<double>(etaOverPi[2]));
            Vector<double> second = Vector.ConditionalSelect(positive, new Vector<double>(etaOverPi[1]), new Vector<double>(etaOverPi[3]));
            terms[i] *= VectorMath.Exp((VectorMath.SinPi(first * log) + VectorMath.SinPi(second * log)) * (2 * tau));
        }
    }
}
