using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The covariance, space × (still + moving × time) + level × time + constant. Space is a Matérn 5/2 with a length for each
/// variable, plus a sum over the variables; time is a Matérn 3/2. It acts on places: points carried along to the frame's
/// moment.
/// </summary>
internal sealed class Kernel(Axes axes, int dimension, Frame frame, Parameters parameters, int capacity)
{
    public const double Sqrt3 = 1.7320508075688772, Sqrt5 = 2.23606797749979;

    /// <summary>A hill carries the points within about this many lengths of its top along its own path.</summary>
    private const double PathReach = 0.7;

    /// <summary>Two running sums for each of many places.</summary>
    private readonly Matrix _sums = new(2, capacity * Lanes.Count);

    public double[] Lengths { get; } = new double[dimension];

    public double[] InverseLengths { get; } = new double[dimension];

    public double Rate { get; private set; }

    public double Jump { get; private set; }

    public double Moving { get; private set; }

    public double Level { get; private set; }

    public double Noise { get; private set; }

    public double Additive { get; private set; }

    public double Detail { get; private set; }

    /// <summary>The variance of an unknown offset of all values.</summary>
    public double Constant { get; init; }

    public double Diagonal => 1 + Level + Constant;

    /// <summary>The part of an age for which a velocity is trusted, since no hill goes straight for ever.</summary>
    public static double Travel(double age) => age / Math.Sqrt(1 + (age * age));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes InTime(Lanes gap)
    {
        Lanes r = Vector512.Abs(gap) * Sqrt3;
        return (Lanes.One + r) * Elementary.Decay(r);
    }

    /// <summary>Takes up the parameters' present values.</summary>
    public void Refresh()
    {
        for (int j = 0; j < dimension; j++)
        {
            Lengths[j] = parameters.Exp(Parameters.Length(j));
            InverseLengths[j] = 1 / Lengths[j];
        }

        (Rate, Jump, Level) =
            (parameters.Exp(Parameters.Rate), parameters.Exp(Parameters.Jump), parameters.Exp(Parameters.Level));
        (Moving, Additive) = (parameters.Share(Parameters.Moving), parameters.Share(Parameters.Additive));
        (Noise, Detail) = (parameters.Exp(Parameters.Noise) + Parameters.LeastNoise, parameters.Exp(Parameters.Detail));
    }

    public double Age(double time, long epoch) => (Rate * frame.DriftSince(time)) + (Jump * (frame.Epoch - epoch));

    /// <summary>Writes how much each path moves one vector of points; the whole function's comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Matrix points, int v, Span<Lanes> weights)
    {
        Lanes total = Lanes.One * 0.05;
        for (int path = 1; path < weights.Length; path++)
        {
            weights[path] = Lanes.Zero;
            if (frame.PathTops[path - 1] is { } top)
            {
                Lanes square = Lanes.Zero;
                for (int j = 0; j < dimension; j++)
                {
                    Lanes gap = axes.Chord(j, top[j], points.Vector(j, v)) * InverseLengths[j];
                    square += gap * gap;
                }

                total += weights[path] = Elementary.Decay(square * (1 / (PathReach * PathReach)));
            }
        }

        weights[0] = total;
        foreach (ref Lanes weight in weights)
        {
            weight /= total;
        }
    }

    /// <summary>The velocity of one coordinate, for weights from <see cref="Weigh"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Velocity(int j, ReadOnlySpan<Lanes> weights)
    {
        Lanes velocity = Lanes.Zero;
        for (int path = 0; path < weights.Length; path++)
        {
            velocity += weights[path] * parameters.Values[parameters.Velocity(path, j)];
        }

        return velocity;
    }

    /// <summary>Carries one vector of points to their places.</summary>
    public void Carry(Matrix points, int v, Lanes travel, Matrix places)
    {
        Span<Lanes> weights = stackalloc Lanes[1 + Parameters.Paths];
        Weigh(points, v, weights);
        for (int j = 0; j < dimension; j++)
        {
            places.Vector(j, v) = points.Vector(j, v) + (Velocity(j, weights) * travel);
        }
    }

    /// <summary>Writes space + offset between one column of a matrix and the first columns of another, as row 0.</summary>
    public void InSpace(Matrix from, int column, Matrix to, int columns, Matrix target, double offset = 0) =>
        InSpace(from, column, to, columns, target, [1], [offset]);

    /// <summary>Writes a row of scale × space + offset for each column from the first on that has a scale.</summary>
    public void InSpace(
        Matrix from, int first, Matrix to, int columns, Matrix target, ReadOnlySpan<double> scales, ReadOnlySpan<double> offsets)
    {
        if (axes.Metric.IsPlain)
        {
            InSpace<Axes.Plain>(from, first, to, columns, target, scales, offsets);
        }
        else
        {
            InSpace<Axes.Mixed>(from, first, to, columns, target, scales, offsets);
        }
    }

    /// <summary>The whole covariance from its two parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Join(Lanes space, Lanes time) =>
        (space * (Vector512.Create(1 - Moving) + (time * Moving))) + (time * Level) + Vector512.Create(Constant);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InSpace<TBox>(
        Matrix from, int first, Matrix to, int columns, Matrix target, ReadOnlySpan<double> scales, ReadOnlySpan<double> offsets)
        where TBox : struct
    {
        int count = scales.Length;
        Span<Lanes> squares = _sums.Vectors(0, count * Lanes.Count), sums = _sums.Vectors(1, count * Lanes.Count);
        double additive = Additive, detail = Detail;
        for (int v = 0; v < Matrix.VectorsFor(columns); v++)
        {
            // The inner loops run over the places, so that no step waits for the division before it.
            for (int j = 0; j < dimension; j++)
            {
                ReadOnlySpan<double> places = from.Row(j).Slice(first, count);
                Lanes others = to.Vector(j, v), inverse = Vector512.Create(InverseLengths[j]);
                for (int i = 0; i < places.Length; i++)
                {
                    Lanes gap = axes.Chord<TBox>(j, places[i], others) * inverse;
                    gap *= gap;
                    Lanes single = Lanes.One / (Lanes.One + (gap * detail));
                    squares[i] = j == 0 ? gap : squares[i] + gap;
                    sums[i] = j == 0 ? single : sums[i] + single;
                }
            }

            for (int i = 0; i < count; i++)
            {
                double joint = scales[i] * (1 - additive), single = scales[i] * additive / dimension;
                Lanes square = squares[i], r = Vector512.Sqrt(square) * Sqrt5;
                target.Vector(i, v) = ((Lanes.One + r + (square * (5.0 / 3))) * Elementary.Decay(r) * joint) + (sums[i] * single)
                    + Vector512.Create(offsets[i]);
            }
        }
    }
}
