using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>How a baseline that follows one point takes a better one.</summary>
internal static class Incumbent
{
    /// <summary>Replaces the point and its value by the batch's best, if that is better, and returns whether it was.</summary>
    public static bool Challenge(Batch batch, Span<double> point, ref double value)
    {
        double before = value;
        for (int i = 0; i < batch.Count; i++)
        {
            if (batch.Value(i) > value)
            {
                batch.Point(i).CopyTo(point);
                value = batch.Value(i);
            }
        }

        return value > before;
    }
}
