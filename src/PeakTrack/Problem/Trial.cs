namespace PeakTrack;

/// <summary>A point that the tracker wants evaluated.</summary>
public sealed class Trial
{
    internal Trial(long id, double[] point) => (Id, Point) = (id, point);

    /// <summary>The trial's number in its run, from 1.</summary>
    public long Id { get; }

    /// <summary>The variables' values, in the order of the search space. The array is the caller's own copy.</summary>
    public double[] Point { get; }
}
