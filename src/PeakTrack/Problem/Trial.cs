namespace PeakTrack;

/// <summary>A point that the tracker wants evaluated.</summary>
public sealed class Trial
{
    internal Trial(long id, double[] point, bool isProbe) => (Id, Point, IsProbe) = (id, point, isProbe);

    /// <summary>The trial's number in its run, from 1.</summary>
    public long Id { get; }

    /// <summary>The variables' values, in the order of the search space. The array is the caller's own copy.</summary>
    public double[] Point { get; }

    /// <summary>In a live run, whether it is an experiment, and not the best known setting. False in any other run.</summary>
    public bool IsProbe { get; }
}
