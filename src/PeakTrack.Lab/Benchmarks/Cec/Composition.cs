using System.Numerics;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A composition function of CEC 2013: a blend of components, each of which rules near its own centre.</summary>
internal sealed class Composition
{
    /// <summary>A component that cannot move the value by this much is left out.</summary>
    private const double Negligible = 1e-12;

    private readonly Part[] _parts;
    private readonly BaseFunctions _functions;
    private readonly Blend _blend;
    private readonly Vector<double>[] _z;

    public Composition(IEnumerable<(Component Component, double[] Centre, double[][] Rotation)> components, int dimension)
    {
        (_functions, _z) = (new BaseFunctions(dimension), VectorMath.Allocate(dimension));
        _parts = [.. components.Select(part => Prepare(part.Component, part.Centre, part.Rotation))];
        _blend = new Blend(_parts.Length);
    }

    public double Evaluate(ReadOnlySpan<double> point)
    {
        Span<double> weights = _blend.Weights;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = _parts[i].Falloff * Geometry.SquaredDistance(point, _parts[i].Centre);
        }

        double total = _blend.Weigh();
        double sum = 0;
        for (int i = 0; i < _parts.Length; i++)
        {
            Part part = _parts[i];
            if (weights[i] * part.Ceiling > Negligible * total)
            {
                part.Frame.Apply(point, part.Centre, _z);
                sum += weights[i] * part.Scale * _functions.Evaluate(part.Function, _z);
            }
        }

        return 0 - (sum / total);
    }

    private Part Prepare(Component component, double[] centre, double[][] rotation)
    {
        int dimension = centre.Length;
        Frame frame = new(Matrices.Create(dimension, dimension, (i, j) => rotation[i][j] / component.Stretch));
        frame.Apply([.. Enumerable.Repeat(CompositionKind.Box.High, dimension)], new double[dimension], _z);
        double scale = Blend.Depth / _functions.Evaluate(component.Function, _z);
        double farthest = CompositionKind.Box.Length * Math.Sqrt(dimension) / component.Stretch;
        return new Part(
            component.Function, centre, frame, -1 / (2 * dimension * component.Reach * component.Reach), scale,
            scale * _functions.Ceiling(component.Function, farthest));
    }

    /// <summary>A component, ready to evaluate. Times <c>Scale</c>, its function stays below <c>Ceiling</c> in the box.</summary>
    private sealed record Part(BaseFunction Function, double[] Centre, Frame Frame, double Falloff, double Scale, double Ceiling);
}
