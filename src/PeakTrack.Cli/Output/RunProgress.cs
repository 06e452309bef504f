using System.Diagnostics;

namespace PeakTrack.Cli.Output;

/// <summary>The progress of a study: a bar on a screen, and in a log a line now and then. Both show the time left.</summary>
internal static class RunProgress
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(30);

    /// <summary>Does the work, and returns false if it was interrupted.</summary>
    public static bool WithRuns(this Terminal terminal, int total, Func<int> done, Action work)
    {
        long start = Stopwatch.GetTimestamp();
        TimeSpan interval = terminal.ErrorIsScreen ? Timeout.InfiniteTimeSpan : LogInterval;
        using Timer log = new(_ => terminal.Warn(Line(done(), total, Stopwatch.GetElapsedTime(start))), null, interval, interval);
        try
        {
            return total == 0 || terminal.WithProgress("runs", total, () => done(), () =>
            {
                work();
                return true;
            });
        }
        catch (OperationCanceledException) when (terminal.Interrupt.IsCancellationRequested)
        {
            return false;
        }
    }

    public static string Line(int done, int total, TimeSpan elapsed)
    {
        double minutes = elapsed.TotalMinutes * (total - done) / Math.Max(done, 1);
        string left = minutes >= 120 ? $"{Terminal.Round(minutes / 60, 2)} h" : $"{Text.Of(Math.Ceiling(minutes))} min";
        return $"{done} of {total} runs{(done > 0 ? $", about {left} left" : "")}";
    }
}
