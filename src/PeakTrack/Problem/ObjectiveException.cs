namespace PeakTrack;

/// <summary>A run stopped because its objective kept failing. The inner exception is the latest cause.</summary>
public sealed class ObjectiveException : Exception
{
    internal ObjectiveException(string message, FailureEventArgs failure, TrackerResult result)
        : base(message, failure.Exception) => (Point, Result) = (failure.Point, result);

    /// <summary>The point of the latest failure.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>What the run had found.</summary>
    public TrackerResult Result { get; }
}
