using System.Diagnostics;
using System.Globalization;

namespace PeakTrack.Cli.Output;

/// <summary>What <c>run</c> shows on a screen while it works: the progress, the best value and the optima.</summary>
/// <param name="tracker">The run.</param>
/// <param name="clock">The time since the work began.</param>
internal sealed class LiveView(Tracker tracker, Func<TimeSpan> clock)
{
    private const int BarCells = 12;

    /// <summary>A resumed run has evaluations that took no time now.</summary>
    private readonly long _resumedAt = tracker.Evaluations;

    /// <summary>Does the work, in view if the terminal allows it, and otherwise with the plain progress bar.</summary>
    public static TrackerResult Show(Terminal terminal, Tracker tracker, Func<TrackerResult> work)
    {
        if (!Footer.Suits(terminal))
        {
            return terminal.WithProgress(
                "evaluations", tracker.Options.Budget ?? 0, () => tracker.Evaluations, work,
                note: () => RunOutput.Brief(tracker.GetResult()));
        }

        long start = Stopwatch.GetTimestamp();
        using Footer footer = new(new LiveView(tracker, () => Stopwatch.GetElapsedTime(start)).Lines);

        // A second signal ends the process at once, so the screen is given back at the first.
        using CancellationTokenRegistration onInterrupt = terminal.Interrupt.Register(footer.Dispose);
        return work();
    }

    /// <summary>The view as it is now, in at most that many lines. No number is cut in the middle.</summary>
    public IReadOnlyList<string> Lines(int width, int height)
    {
        TrackerResult result = tracker.GetResult();
        string?[] state =
        [
            result.Best is { } best ? $"best {Terminal.Round(best.Value, 6)}" : "no valid point yet",
            Plural.Of(result.Optima.Count, "optimum", "optima"),
            Plural.Of(result.Changes, "change", "changes"),
            result.Failures > 0 ? $"{Text.Of(result.Failures)} failed" : null,
        ];
        List<string> lines = [new('─', width), Fit(Progress(result.Evaluations, width), width), Fit(state, width)];
        return [.. lines.Concat(Table(result, width, height - lines.Count)).Take(height)];
    }

    private static string Fit(IEnumerable<string?> parts, int width) =>
        parts.OfType<string>().Aggregate((line, part) => line.Length + 2 + part.Length <= width ? $"{line}  {part}" : line);

    private static string Duration(double seconds) => Math.Ceiling(seconds) switch
    {
        < 120 and var whole => $"{Text.Of(whole)} s",
        < 7200 => $"{Text.Of(Math.Round(seconds / 60))} min",
        < 172_800 => $"{Terminal.Round(seconds / 3600, 2)} h",
        _ => $"{Terminal.Round(seconds / 86_400, 2)} days",
    };

    private string?[] Progress(long evaluations, int width)
    {
        (long? budget, double seconds) = (tracker.Options.Budget, clock().TotalSeconds);
        double rate = (evaluations - _resumedAt) / seconds;
        double?[] limits = [rate > 0 ? (budget - evaluations) / rate : null, tracker.Options.TimeLimit?.TotalSeconds - seconds];
        double? share = new[] { (double)evaluations / budget, seconds / tracker.Options.TimeLimit?.TotalSeconds }.Max();
        int filled = (int)(BarCells * Math.Min(share ?? 0, 1));
        return
        [
            share is null || width < 80 ? null : new string('█', filled).PadRight(BarCells, '░'),
            string.Create(CultureInfo.InvariantCulture, $"{evaluations:N0}{budget: 'of' #,0} evaluations"),
            limits.Min() is { } left ? $"{Duration(Math.Max(left, 0))} left" : $"{Duration(seconds)} so far",
            rate >= 1 ? $"{Terminal.Round(rate, 3)}/s" : rate > 0 ? $"{Terminal.Round(1 / rate, 3)} s each" : null,
        ];
    }

    private string[] Table(TrackerResult result, int width, int height)
    {
        string[][] all = new RunOutput(tracker.Space).Rows(result, round: true);
        if (all.Length == 1 || height < 2)
        {
            return [];
        }

        string[][] rows = [.. all.Take(all.Length > height ? Math.Max(2, height - 1) : height)];
        string[] lines = [.. rows.Select(_ => "")];
        int column = 0;
        for (; column < rows[0].Length; column++)
        {
            string[] cells = [.. rows.Select(row => Text.Shorten(Text.Printable(row[column]), 24))];
            int end = lines[0].Length + (column > 0 ? 2 : 0) + cells.Max(cell => cell.Length);
            if (end > width - 2)
            {
                break;
            }

            lines = [.. lines.Zip(cells, (line, cell) => line + cell.PadLeft(end - line.Length))];
        }

        lines[0] += column < rows[0].Length ? " …" : "";
        return rows.Length < all.Length ? [.. lines, $"and {all.Length - rows.Length} more"] : lines;
    }
}
