using System.Numerics;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>GDBG's objective, for the one rotation that serves all peaks.</summary>
internal sealed class GdbgFunction
{
    private readonly BaseFunctions _functions;
    private readonly Blend _blend;
    private readonly Vector<double>[] _z;
    private readonly (Frame Frame, double Scale)[] _prepared;

    public GdbgFunction(double[][] rotation, int peaks)
    {
        int dimension = rotation.Length;
        (_functions, _blend, _z) = (new BaseFunctions(dimension), new Blend(peaks), VectorMath.Allocate(dimension));
        double edge = EdolabLandscape.Box.High;
        _prepared = [.. Bases.Select(one =>
        {
            Frame frame = new(Matrices.Create(dimension, dimension, (i, j) => rotation[i][j] * one.HalfRange / edge));
            frame.Apply([.. Enumerable.Repeat(edge, dimension)], new double[dimension], _z);
            return (frame, Blend.Depth / _functions.Evaluate(one.Function, _z));
        })];
    }

    /// <summary>The base functions, each with the range that is stretched over the box.</summary>
    public static (BaseFunction Function, double HalfRange)[] Bases { get; } =
    [
        (BaseFunction.Sphere, 100), (BaseFunction.Rastrigin, 5), (BaseFunction.Weierstrass, 0.5), (BaseFunction.Griewank, 100),
        (BaseFunction.Ackley, 32),
    ];

    /// <summary>The value at a point, where peak i has the base with the index <c>bases[i]</c>.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Summit[] summits, int[] bases)
    {
        Span<double> weights = _blend.Weights;
        double falloff = -1 / Math.Sqrt(2 * point.Length);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = falloff * Geometry.Distance(point, summits[i].Centre);
        }

        // Summing the drops from the highest summit keeps rounding from lifting a value above the optimum.
        double total = _blend.Weigh(), highest = Summit.Highest(summits), drop = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            (Frame frame, double scale) = _prepared[bases[i]];
            frame.Apply(point, summits[i].Centre, _z);
            drop += weights[i] * (highest - summits[i].Height + (scale * _functions.Evaluate(Bases[bases[i]].Function, _z)));
        }

        return highest - (drop / total);
    }
}
