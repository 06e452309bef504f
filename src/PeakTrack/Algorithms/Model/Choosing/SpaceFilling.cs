namespace PeakTrack.Algorithms.Model;

/// <summary>Points that are chosen without a model.</summary>
internal sealed class SpaceFilling(Axes axes, History history, RandomSource random)
{
    /// <summary>
    /// Among many variables most are idle, and the model finds the others sooner than more scattered points would.
    /// </summary>
    private const int MostOpening = 12;

    /// <summary>The points before the model chooses: at most enough for a slope and a bend in each variable.</summary>
    public int OpeningSize => Math.Min(2 + (2 * axes.Count), MostOpening);

    public double[] Middle => axes.Snap([.. Enumerable.Repeat(Geometry.BoxSize / 2, axes.Count)]);

    /// <summary>The middle of the box, and then points in the gaps.</summary>
    public double[] Next(Batch pending)
    {
        if (history.Count + pending.Count == 0)
        {
            return Middle;
        }

        double[][] taken =
        [
            .. history.Samples.Select(sample => sample.Point),
            .. Enumerable.Range(0, pending.Count).Select(i => pending.Point(i).ToArray()),
        ];
        double Room(double[] point) =>
            taken.TakeLast(64).Select(other => axes.Metric.Distance(point, other)).DefaultIfEmpty().Min();

        // The farthest of a few fills the gaps, without the craving for corners that the farthest of many has.
        return Enumerable.Range(0, 4).Select(_ => RandomPoint()).MaxBy(Room)!;
    }

    public double[] RandomPoint() => axes.RandomPoint(random);
}
