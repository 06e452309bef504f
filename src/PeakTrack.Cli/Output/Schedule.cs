using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Output;

/// <summary>The rows of <c>export --schedule</c> (docs/journal.md): the best setting by condition, with the header first.</summary>
internal static class Schedule
{
    /// <summary>So many of the latest readings show which conditions the run has met.</summary>
    private const int MostReadings = 20_000;

    public static IEnumerable<object?[]> Rows(JournalReader journal, CancellationToken interrupt)
    {
        if (!journal.Header.Settings.HasConditions)
        {
            throw new InputException("--schedule needs a run with --context or --cycle, but this one has neither.");
        }

        RunEngine engine = journal.RestoreModel(Catalog.BuiltIn.FindAlgorithm, journal.Summarize(), interrupt)?.Engine
            ?? throw new InputException($"This release cannot restore the run's algorithm, {Text.Quote(journal.Header.Algorithm)}.");
        return Rows(engine, [.. Met(journal).TakeLast(MostReadings)], interrupt);
    }

    private static IEnumerable<object?[]> Rows(RunEngine engine, double[][] met, CancellationToken interrupt)
    {
        (IReadOnlyList<Variable> conditions, IReadOnlyList<Variable> variables) = (engine.Conditions.All, engine.Setup.Space.Variables);
        yield return [.. new ColumnNames([], [.. conditions, .. variables], ["value", "uncertainty", "id", "status"]).Header];
        foreach (double[] row in new ScheduleGrid(conditions, met).Rows())
        {
            interrupt.ThrowIfCancellationRequested();
            TrackerResult result = engine.GetResult(row);
            Optimum? best = result.HasEvidence == true ? result.Best : null;
            string status = best is not null ? "ok" : result.Best is null ? "no feasible setting known" : "no evidence";
            yield return
            [
                .. JournalTables.Cells(row, conditions), .. JournalTables.Cells(best?.Point ?? [], variables),
                best?.Value, best?.Uncertainty, best?.Id, status,
            ];
        }
    }

    private static IEnumerable<double[]> Met(JournalReader journal)
    {
        TrackerOptions settings = journal.Header.Settings;
        foreach (ReadingRecord record in journal.AllRecords().OfType<ReadingRecord>().Where(record => !record.Reading.IsFailed))
        {
            double[] context = record.Reading.Context ?? [.. settings.Context.Select(_ => double.NaN)];
            yield return settings.Cycle is null ? context : [.. context, record.Reading.Time ?? record.Evaluations];
        }
    }
}
