namespace PeakTrack.Engine;

/// <summary>A value at a point within the bounds, in the user's units, with its score and the time that holds for it.</summary>
internal sealed record Measurement(double[] Point, double Value, double Score, double[] Constraints, double Time, long Trial = 0);
