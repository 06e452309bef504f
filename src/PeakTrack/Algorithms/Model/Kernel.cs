using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The covariance, space × (still + moving × time) + level × time + constant. Space is a Matérn 5/2 with a length for each
/// variable, plus a sum over the variables; time is a Matérn 3/2. It acts on places: points carried along to the frame's
/// moment.
/// </summary>
internal sealed class Kernel(Axes axes, int dimension, Frame frame, Parameters parameters)
{
    public const double Sqrt3 = 1.7320508075688772, Sqrt5 = 2.23606797749979;

    /// <summary>A hill carries the points within about this many lengths of its top along its own path.</summary>
    private const double PathReach = 0.7;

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

    /// <summary>Writes scale × space + offset between a place and the first columns of a matrix.</summary>
    public void InSpace(ReadOnlySpan<double> place, Matrix places, Span<Lanes> target, double scale = 1, double offset = 0)
    {
        if (axes.Metric.IsPlain)
        {
            InSpace<Axes.Plain>(place, places, target, scale, offset);
        }
        else
        {
            InSpace<Axes.Mixed>(place, places, target, scale, offset);
        }
    }

    /// <summary>The whole covariance from its two parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Join(Lanes space, Lanes time) =>
        (space * (Vector512.Create(1 - Moving) + (time * Moving))) + (time * Level) + Vector512.Create(Constant);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InSpace<TBox>(ReadOnlySpan<double> place, Matrix places, Span<Lanes> target, double scale, double offset)
        where TBox : struct
    {
        ReadOnlySpan<double> inverses = InverseLengths.AsSpan(0, place.Length);
        double joint = scale * (1 - Additive), single = scale * Additive / dimension, detail = Detail;
        for (int v = 0; v < target.Length; v++)
        {
            Lanes square = Lanes.Zero, sum = Lanes.Zero;
            for (int j = 0; j < place.Length; j++)
            {
                Lanes gap = axes.Chord<TBox>(j, place[j], places.Vector(j, v)) * inverses[j];
                gap *= gap;
                square += gap;
                sum += Lanes.One / (Lanes.One + (gap * detail));
            }

            Lanes r = Vector512.Sqrt(square) * Sqrt5;
            target[v] = ((Lanes.One + r + (square * (5.0 / 3))) * Elementary.Decay(r) * joint) + (sum * single)
                + Vector512.Create(offset);
        }
    }
}
