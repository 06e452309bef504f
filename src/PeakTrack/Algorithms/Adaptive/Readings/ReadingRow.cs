namespace PeakTrack.Algorithms.Adaptive;

/// <summary>An evaluation as a row of channels: the objective, and then each constraint.</summary>
internal static class ReadingRow
{
    public static void Copy(Batch batch, int index, Span<double> reading)
    {
        reading[0] = batch.Objective(index);
        if (reading.Length > 1)
        {
            batch.Constraints(index).CopyTo(reading[1..]);
        }
    }

    public static bool HasFailed(ReadOnlySpan<double> reading) => reading[0] == Score.Failed;

    public static double ToScore(ReadOnlySpan<double> reading)
    {
        double violation = Score.Violation(reading[1..]);
        return violation == 0 ? reading[0] : Score.Of(reading[0], violation);
    }
}
