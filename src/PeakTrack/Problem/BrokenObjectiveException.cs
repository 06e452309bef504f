namespace PeakTrack.Problem;

/// <summary>
/// Thrown by an objective whose answers can no longer be trusted. It stops the run at once, and its trial is not told.
/// </summary>
internal sealed class BrokenObjectiveException(string message, Exception? innerException = null) : Exception(message, innerException);
