using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PeakTrack.Algorithms.Model;

/// <summary>All that depends on the kind of a coordinate: how far apart two values are, and which values exist.</summary>
internal sealed class Axes(IReadOnlyList<Coordinate> coordinates, IBoxRules? rules = null)
{
    /// <summary>
    /// The kernel's gap between two names. At the usual lengths, what is known of one then explains part of another, until
    /// the choice's own length is learned.
    /// </summary>
    private const double NameGap = 30;

    /// <summary>Points with other names lie this many units further apart: on another hill, however alike their values.</summary>
    private const double Elsewhere = 100;

    /// <summary>The sine's series has a double's precision up to this power, within a quarter turn.</summary>
    private const int HighestPower = 21;

    private readonly double[] _steps = [.. coordinates.Select(coordinate => coordinate.Step)];
    private readonly bool[] _isStraight = [.. coordinates.Select(c => c.Kind is not (VariableKind.Angle or VariableKind.Choice))];

    public int Count => _steps.Length;

    public BoxMetric Metric { get; } = new(coordinates);

    public IBoxRules? Rules => rules;

    /// <summary>
    /// The kernel's signed gap from one value of a coordinate to others. For an angle it is the chord, and all names are
    /// equally far apart. Both are distances in a flat space of more dimensions, so the kernel stays positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Chord(int j, double from, Lanes to) =>
        _isStraight[j] ? to - Vector512.Create(from) : Bend(j, to - Vector512.Create(from));

    /// <inheritdoc cref="BoxMetric.Gap"/>
    public double Gap(int j, double from, double to) => Metric.Gap(j, from, to);

    /// <summary>The <see cref="Gap"/> in each coordinate.</summary>
    public double[] Way(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double[] way = new double[from.Length];
        for (int j = 0; j < way.Length; j++)
        {
            way[j] = Gap(j, from[j], to[j]);
        }

        return way;
    }

    /// <summary>The point at a share of the way. It has the destination's names.</summary>
    public double[] Along(double[] from, double[] to, double share) =>
        Snap([.. Way(from, to).Select((gap, j) => Metric.IsChoice(j) ? to[j] : from[j] + (share * gap))]);

    /// <summary>The distance between points, with each coordinate in its own unit.</summary>
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> units)
    {
        double sum = Metric.HaveSameNames(a, b) ? 0 : Elsewhere * Elsewhere;
        for (int j = 0; j < a.Length; j++)
        {
            double gap = Gap(j, a[j], b[j]) / units[j];
            sum += gap * gap;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The smallest move that changes the coordinate; 0 for a real one.</summary>
    public double Step(int j) => _steps[j];

    /// <summary>The nearest value that exists: inside the box, and in the middle of its cell.</summary>
    public double Snap(int j, double value)
    {
        double step = _steps[j];
        value = Metric.Confine(j, value);
        return step == 0 ? value : (Math.Floor(Math.Clamp(value, step / 2, Geometry.BoxSize - (step / 2)) / step) + 0.5) * step;
    }

    /// <summary>The nearest point that exists and keeps the rules.</summary>
    /// <inheritdoc cref="IBoxRules.Keep" path="/param"/>
    public double[] Snap(ReadOnlySpan<double> point, ReadOnlySpan<double> low = default, ReadOnlySpan<double> high = default)
    {
        double[] snapped = new double[point.Length];
        for (int j = 0; j < snapped.Length; j++)
        {
            snapped[j] = Snap(j, point[j]);
        }

        rules?.Keep(snapped, low, high);
        for (int j = 0; rules is not null && j < snapped.Length; j++)
        {
            snapped[j] = Snap(j, snapped[j]);
        }

        return snapped;
    }

    /// <summary>
    /// A point anywhere. The rules may allow only a sliver, and snapping ends on its walls, so a short random walk follows.
    /// </summary>
    public double[] RandomPoint(RandomSource random)
    {
        const int Sweeps = 4;
        double[] point = new double[Count];
        random.FillUniform(point, 0, Geometry.BoxSize);
        bool walks = rules?.Allows(point) == false;
        point = Snap(point);
        for (int left = walks ? Sweeps * Count : 0; left > 0; left--)
        {
            // Slice sampling: each miss halves the way on average.
            (int j, double low, double high) = (random.Index(Count), 0, Geometry.BoxSize);
            for (double from = point[j], tries = 8; tries > 0; tries--)
            {
                point[j] = Snap(j, random.Uniform(low, high));
                if (rules!.Allows(point))
                {
                    break;
                }

                (low, high, point[j]) = point[j] < from ? (point[j], high, from) : (low, point[j], from);
            }
        }

        return point;
    }

    /// <summary>The end of a local move, which is yet to be snapped. It keeps the name of a choice.</summary>
    public double Move(int j, double from, double by) => Metric.IsChoice(j) ? from : from + by;

    private Lanes Bend(int j, Lanes gap)
    {
        if (Metric.IsChoice(j))
        {
            return Vector512.GreaterThan(Vector512.Abs(gap), Vector512.Create(_steps[j] / 2)) & Vector512.Create(NameGap);
        }

        Lanes turns = gap * (1 / Geometry.BoxSize), half = (turns - Vector512.Round(turns)) * Math.PI, series = Lanes.One;
        for (int power = HighestPower; power > 1; power -= 2)
        {
            series = Lanes.One - (series * half * half * (1.0 / (power * (power - 1))));
        }

        return series * half * (Geometry.BoxSize / Math.PI);
    }
}
