using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Shows a <see cref="Region"/> to an optimizer.</summary>
internal sealed class BoxRules(BoxMap map, Region region) : IBoxRules
{
    public int Walls => region.Shape.Walls;

    public double[] Beyond(ReadOnlySpan<double> point)
    {
        double[] user = map.ToValues(point), beyond = new double[Walls];
        region.Shape.Complete(user);
        for (int wall = 0; wall < beyond.Length; wall++)
        {
            beyond[wall] = Optimizer.BoxSize * region.Shape.Beyond(wall, user, region.Low, region.High);
        }

        return beyond;
    }

    public bool Allows(ReadOnlySpan<double> point) =>
        region.TryComplete(map.ToValues(point), region.Low, region.High) is not null;

    public void Keep(Span<double> point, ReadOnlySpan<double> low = default, ReadOnlySpan<double> high = default)
    {
        if (Allows(point))
        {
            return;
        }

        double[] user = map.ToValues(point), moved = new double[point.Length];
        double[]? kept = low.IsEmpty ? null : region.TryNearest(user, map.ToValues(low), map.ToValues(high, region.High));
        map.ToBox(kept ?? region.Nearest(user), moved);

        // The way through the user's units would round the coordinates that have not moved.
        double[] unmoved = new double[point.Length];
        map.ToBox(user, unmoved);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = moved[j] == unmoved[j] ? point[j] : moved[j];
        }
    }

    public void Slide(Span<double> point, int stepped)
    {
        double[] low = new double[point.Length], high = [.. low.Select(_ => Optimizer.BoxSize)];
        low[stepped] = high[stepped] = point[stepped];
        Keep(point, low, high);
    }

    /// <summary>
    /// Whether a step in one coordinate leads from a point to about another, once the rest have made way for it along a wall.
    /// </summary>
    public bool Slides(ReadOnlySpan<double> from, ReadOnlySpan<double> to, int j, double within)
    {
        double[] stepped = [.. from[..j], to[j], .. from[(j + 1)..]], slid = [.. stepped];
        Slide(slid, j);

        // The best way to make way need not be the shortest, but it is of that size.
        return map.Metric.AreCloser(slid, to, within + (1.5 * map.Metric.Distance(slid, stepped)));
    }

    /// <summary>The walls as constraints, of which one is above 0 just if the rules do not allow the point.</summary>
    public double[] AsConstraints(ReadOnlySpan<double> point)
    {
        double[] beyond = Beyond(point);
        if (Allows(point))
        {
            return [.. beyond.Select(distance => Math.Min(distance, 0))];
        }

        // Within all walls, it is a dependent variable that falls between its steps.
        return beyond.Any(distance => distance > 0) ? beyond : [.. beyond.Select(_ => 1.0)];
    }
}
