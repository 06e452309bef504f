namespace PeakTrack.Running;

/// <summary>Thrown by an objective that gives its trial back because the time limit has passed. The trial is not told.</summary>
internal sealed class OutOfTimeException : Exception;
