using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

/// <summary>The part that is a sum over the inputs: the mean of 1 / (1 + detail × gap²), with each gap in its length.</summary>
internal sealed class Additive(Hyperparameter variance, Hyperparameter[] lengths, Hyperparameter detail) : Term(variance)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(Matrix gaps, Span<Lanes> row)
    {
        Lanes share = Lanes.One * (Variance.Value / lengths.Length);
        for (int j = 0; j < lengths.Length; j++)
        {
            double sharpness = Sharpness(j);
            for (int v = 0; v < row.Length; v++)
            {
                Lanes gap = gaps.Vector(j, v);
                row[v] += share / (Lanes.One + (gap * gap * sharpness));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSlopes(Matrix gaps, ReadOnlySpan<Lanes> weights)
    {
        double share = Variance.Value / lengths.Length;
        for (int j = 0; j < lengths.Length; j++)
        {
            (Lanes sum, Lanes byWidth, double sharpness) = (Lanes.Zero, Lanes.Zero, Sharpness(j));
            for (int v = 0; v < weights.Length; v++)
            {
                Lanes gap = gaps.Vector(j, v), bell = Lanes.One / (Lanes.One + (gap * gap * sharpness));
                sum += weights[v] * bell;
                byWidth += weights[v] * bell * (Lanes.One - bell);
            }

            Variance.AddSlope(sum * share);
            detail.AddSlope(byWidth * -share);
            lengths[j].AddSlope(byWidth * (2 * share));
        }
    }

    private double Sharpness(int j) => detail.Value * lengths[j].Inverse * lengths[j].Inverse;
}
