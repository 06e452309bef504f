using PeakTrack.Engine;
using PeakTrack.Journal;
using PeakTrack.Lab;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Cli.Output;

/// <summary>The rows of <c>export --schedule</c> (docs/journal.md), with the header first.</summary>
internal static class ScheduleTable
{
    public static IEnumerable<object?[]> Rows(JournalReader journal, CancellationToken interrupt)
    {
        if (!journal.Header.Settings.HasConditions)
        {
            throw new InputException("--schedule needs a run with --context or --cycle, but this one has neither.");
        }

        RunEngine engine = journal.RestoreModel(Catalog.BuiltIn.FindAlgorithm, journal.Summarize(), interrupt)?.Engine
            ?? throw new InputException(
                $"This release cannot restore the run's algorithm, {Text.Quote(journal.Header.Algorithm)}.");
        Schedule schedule = new(journal.Header.Settings);
        foreach (JournalRecord record in journal.AllRecords())
        {
            schedule.See(record);
        }

        IReadOnlyList<Variable> conditions = engine.Conditions.All, variables = engine.Setup.Space.Variables;
        yield return [.. new ColumnNames([], [.. conditions, .. variables], ["value", "uncertainty", "id", "status"]).Header];
        foreach ((double[] row, Optimum? best, string status) in schedule.Rows(engine, interrupt))
        {
            yield return
            [
                .. JournalTables.Cells(row, conditions), .. JournalTables.Cells(best?.Point ?? [], variables),
                best?.Value, best?.Uncertainty, best?.Id, status,
            ];
        }
    }
}
