namespace PeakTrack.Algorithms.Model;

/// <summary>The way from one setting to another under the step limit.</summary>
internal sealed class Route(Axes axes, Candidates points, OptimizerContext context)
{
    public bool IsLimited => context.MaxSteps is not null;

    /// <summary>The steps that a way takes, with the last in part; 0 without a limit.</summary>
    public double Length(double[] from, double[] to) => context.MaxSteps is { } steps && from.Length > 0
        ? Math.Min(1e6, axes.Way(from, to).Zip(steps, (gap, step) => Math.Abs(gap) / step).Max() * (1 - 1e-9))
        : 0;

    public long StepsBetween(double[] from, double[] to) => Math.Max(1, (long)Math.Ceiling(Length(from, to)));

    /// <summary>Empties the candidates, and keeps the next within a step of a setting, if one is given.</summary>
    public void Begin(double[] present)
    {
        points.Begin([]);
        if (context.MaxSteps is { } steps && present.Length > 0)
        {
            points.Boxes.Add((present, steps));
        }
    }

    /// <summary>The admissible point within a step that is nearest to a destination.</summary>
    /// <param name="present">Where the step begins.</param>
    /// <param name="destination">Where it should end.</param>
    /// <param name="margin">See <see cref="Candidates.Judge"/>.</param>
    public double[] Towards(double[] present, double[] destination, double margin)
    {
        double[] way = axes.Way(present, destination);
        double share = 1 / Math.Max(1, Length(present, destination));
        Begin(present);
        points.Add(present, share, way);
        points.Add(present, share / 2, way);
        points.Add(destination);
        points.Add(present);
        points.AddAround(present, 28, 0.02, 0.5, context.Random);
        points.Judge(margin, withVariance: false);
        return points.Point(points.Best(i => -points.DistanceTo(i, destination)).Index);
    }

    /// <summary>The farthest point within a step on the straight way, whatever the model says of it.</summary>
    public double[] Straight(double[] present, double[] destination)
    {
        double length = Length(present, destination);
        return length <= 1 ? destination : axes.Along(present, destination, 1 / length);
    }
}
