namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Limits that are learned from mishaps: failures, tripped flags, and readings that fell off a cliff. Each mishap outside the
/// convex hull of the good readings raises a wall that touches the hull. One inside it was bad luck. A wall gives way after a
/// while, which grows with each mishap behind it.
/// </summary>
internal sealed class Walls(Axes axes) : IHazards
{
    private const int MostMishaps = 16, MostGood = 64;

    /// <summary>The readings for which a first wall is firm, and the factor for each further mishap behind it.</summary>
    private const double FirstPatience = 3, MorePatience = 3.5, MostPatience = 1000;

    /// <summary>Distances below this, in percent of the range, are rounding.</summary>
    private const double Touching = 1e-6;

    private readonly List<(double[] Point, long Number, double Weight)> _mishaps = [];
    private readonly List<double[]> _good = [];
    private readonly List<(double[] Mishap, double[] Normal, double Depth)> _walls = [];

    public bool IsEmpty => _walls.Count == 0;

    public bool Bars(ReadOnlySpan<double> point)
    {
        foreach ((double[] mishap, double[] normal, double depth) in _walls)
        {
            if (DepthOf(point, mishap, normal) < depth - Touching)
            {
                return true;
            }
        }

        return false;
    }

    public void AddGood(double[] point)
    {
        _good.Add(point);
        _good.RemoveRange(0, Math.Max(0, _good.Count - MostGood));
    }

    /// <param name="sample">The reading.</param>
    /// <param name="weight">The number of failures that it counts as.</param>
    public void AddMishap(Sample sample, double weight)
    {
        _mishaps.Add((sample.Point, sample.Number, weight));
        _mishaps.RemoveRange(0, Math.Max(0, _mishaps.Count - MostMishaps));
    }

    /// <summary>For when good ground has turned bad.</summary>
    public void ForgetGood() => _good.Clear();

    /// <summary>Places the walls for the reading of that number.</summary>
    public void Raise(long number)
    {
        _walls.Clear();
        (double[] Normal, double Depth)?[] walls = [.. _mishaps.Select(mishap => WallFor(mishap.Point))];

        // Where mishaps also happen on good ground, one at its edge says less.
        double worth = 1.0 / (1 + walls.Count(wall => wall is null));
        for (int i = 0; i < walls.Length; i++)
        {
            if (walls[i] is not (double[] normal, double depth))
            {
                continue;
            }

            // A wall that gives way lets points go halfway to its mishap, and then falls.
            double[] mishap = _mishaps[i].Point;
            (double[] Point, long Number, double Weight)[] behind =
                [.. _mishaps.Where(other => DepthOf(other.Point, mishap, normal) < depth)];
            double patience = FirstPatience * Elementary.Pow(MorePatience, (worth * behind.Sum(other => other.Weight)) - 1);
            double waited = (number - behind.Max(other => other.Number)) / Math.Min(patience, MostPatience);
            if (waited < 2)
            {
                _walls.Add((mishap, normal, waited < 1 ? depth : depth / 2));
            }
        }
    }

    /// <summary>Raises a wall against a point, until the next <see cref="Raise"/>.</summary>
    public void RaiseForNow(double[] point)
    {
        if (WallFor(point) is (double[] normal, double depth))
        {
            _walls.Add((point, normal, depth));
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_mishaps, mishap =>
            (checkpoint.Keep(mishap.Point ?? []), checkpoint.Keep(mishap.Number), checkpoint.Keep(mishap.Weight)));
        checkpoint.Keep(_good, good => checkpoint.Keep(good ?? []));
        checkpoint.Keep(_walls, wall =>
            (checkpoint.Keep(wall.Mishap ?? []), checkpoint.Keep(wall.Normal ?? []), checkpoint.Keep(wall.Depth)));
    }

    /// <summary>
    /// The direction from a mishap to the good readings, and the distance to the first; null if it lies among them.
    /// </summary>
    private (double[] Normal, double Depth)? WallFor(double[] mishap)
    {
        double[] normal = WayToHull(mishap);
        if (Geometry.Length(normal) < Touching)
        {
            return null;
        }

        Geometry.ScaleTo(normal, 1);
        double depth = _good.Min(good => DepthOf(good, mishap, normal));
        return depth < Touching ? null : (normal, depth);
    }

    /// <summary>How far a point is on the safe side of a mishap.</summary>
    private double DepthOf(ReadOnlySpan<double> point, double[] mishap, double[] normal)
    {
        double depth = 0;
        for (int j = 0; j < normal.Length; j++)
        {
            depth += normal[j] * Offset(j, mishap, point);
        }

        return depth;
    }

    /// <summary>Any other name of a choice lies the box's length away, on one side.</summary>
    private double Offset(int j, double[] from, ReadOnlySpan<double> to) =>
        axes.Metric.IsChoice(j) && Math.Abs(to[j] - from[j]) > Touching ? Geometry.BoxSize : axes.Gap(j, from[j], to[j]);

    /// <summary>The way from a point to the nearest one of the good readings' hull, by Gilbert's algorithm.</summary>
    private double[] WayToHull(double[] point)
    {
        const int Rounds = 40;
        double[][] ways = [.. _good.Select(good => point.Select((_, j) => Offset(j, point, good)).ToArray())];
        double[] nearest = [.. ways.MinBy(way => Geometry.Length(way)) ?? []];
        for (int round = 0; round < Rounds && ways.Length > 1; round++)
        {
            double[] edge = [.. ways.MinBy(way => Geometry.Dot(way, nearest))!];
            Geometry.AddScaled(edge, -1, nearest);
            double share = -Geometry.Dot(nearest, edge) / Geometry.Dot(edge, edge);
            if (!(share > Touching))
            {
                break;
            }

            Geometry.AddScaled(nearest, Math.Min(share, 1), edge);
        }

        return nearest;
    }
}
