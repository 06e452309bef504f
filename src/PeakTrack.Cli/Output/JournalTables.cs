using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Output;

/// <summary>The rows that <c>export</c> prints (docs/journal.md), each table with its header first.</summary>
internal static class JournalTables
{
    /// <summary>What only some journals hold. Each adds columns behind the others.</summary>
    [Flags]
    public enum Extras
    {
        None = 0,
        Times = 1,
        Observations = 2,
        AppliedPoints = 4,
        Predictions = 8,
        Probes = 16,
        Sigmas = 32,
    }

    /// <summary>What a journal holds, with the names of its named readings in the order of their first use.</summary>
    public sealed record Contents(Extras Extras, IReadOnlyList<string> Readings);

    /// <summary>Reads the journal by itself. Open the one to print first, so that a running journal brings no surprise.</summary>
    public static Contents Survey(string path, CancellationToken interrupt)
    {
        Extras extras = Extras.None;
        List<string> readings = [];
        HashSet<string> seen = [];
        using JournalReader journal = RecordedRuns.OpenJournal(path);
        try
        {
            foreach (JournalRecord record in journal.Records())
            {
                interrupt.ThrowIfCancellationRequested();
                extras |= record is ReadingRecord measured ? ExtrasOf(measured) : Extras.None;
                extras |= record is OptimumRecord { Optimum.IsPredicted: true } ? Extras.Predictions : Extras.None;
                extras |= record is AskRecord { IsProbe: true } or AskRecord { IsPaused: true } ? Extras.Probes : Extras.None;
                if (record is ReadingRecord { Named: { Count: > 0 } named })
                {
                    readings.AddRange(named.Keys.Where(seen.Add));
                }
            }
        }
        catch (InputException)
        {
            // Printing reports the damage, after the sound rows.
        }

        return new(extras, readings);
    }

    public static IEnumerable<object?[]> Evaluations(JournalReader journal, Contents contents)
    {
        (Extras extras, IReadOnlyList<string> readings) = contents;
        (SearchSpace space, int constraints) = (journal.Header.Space, journal.Header.Settings.Constraints);
        IReadOnlyList<Variable> conditions = journal.Header.Settings.Context;
        var names = ColumnNames.OfEvaluations(new SearchSpace([.. space.Variables, .. conditions]), constraints);
        object?[] Added(object? time, object? source, IEnumerable<object?> asked, object? probe, object? sigma) =>
        [
            .. extras.HasFlag(Extras.Times) ? [time] : Array.Empty<object?>(),
            .. extras.HasFlag(Extras.Observations) ? [source] : Array.Empty<object?>(),
            .. extras.HasFlag(Extras.AppliedPoints) ? asked : [],
            .. extras.HasFlag(Extras.Probes) ? [probe] : Array.Empty<object?>(),
            .. extras.HasFlag(Extras.Sigmas) ? [sigma] : Array.Empty<object?>(),
        ];

        yield return
        [
            .. names.Header,
            .. Added(
                names.Take("time"), names.Take("source"), space.Variables.Select(x => names.Take($"asked_{x.Name}")),
                names.Take("probe"), names.Take("sigma")),
            .. readings.Select(names.TakeForReading),
        ];
        Dictionary<long, bool> probes = [];
        foreach ((JournalRecord record, long changes, SearchSpace now) in Numbered(journal))
        {
            if (record is AskRecord ask)
            {
                probes[ask.Trial] = ask.IsProbe;
            }

            if (record is not ReadingRecord { Reading: var reading, Named: var named })
            {
                continue;
            }

            var told = record as EvaluationRecord;
            string source = told is not null ? "trial" : record is ObservationRecord { Imported: true } ? "imported" : "observed";
            string status = reading.IsFailed ? "failed" : reading.IsFeasible ? "ok" : "infeasible";
            string? probe = told is not null && probes.Remove(reading.Trial, out bool isProbe) ? Text.Of(isProbe) : null;
            double? sigma = reading.Sigma > 0 ? reading.Sigma : null;
            yield return
            [
                told?.Evaluations, changes, told?.Reading.Trial, .. Cells(reading.Point, now.Variables),
                .. Cells(reading.Context ?? [], conditions),
                reading.IsFailed ? null : reading.Value, .. Cells(reading.Constraints.ToArray(), constraints), status,
                told?.Cause, .. Added(reading.Time, source, Cells(told?.Asked ?? [], now.Variables), probe, sigma),
                .. readings.Select(name => named.TryGetValue(name, out double x) && !double.IsNaN(x) ? x : (object?)null),
            ];
        }
    }

    public static IEnumerable<object?[]> Trajectories(JournalReader journal, Extras extras)
    {
        ColumnNames names = new(["evaluation", "changes", "id", "event"], journal.Header.Space.Variables, ["value"]);
        object?[] Added(object? uncertainty) => extras.HasFlag(Extras.Predictions) ? [uncertainty] : [];

        yield return [.. names.Header, .. Added(names.Take("uncertainty"))];
        foreach ((JournalRecord record, long changes, SearchSpace now) in Numbered(journal))
        {
            if (record is OptimumRecord { Optimum: var optimum } step)
            {
                yield return
                [
                    step.Evaluations, changes, optimum.Id, Text.NameOf(step.Kind), .. Cells(optimum.Point, now.Variables),
                    optimum.Value, .. Added(optimum.Uncertainty),
                ];
            }
        }
    }

    /// <summary>A cell for each variable. They are empty if the point is.</summary>
    public static object?[] Cells(IReadOnlyList<double> point, IReadOnlyList<Variable> variables)
    {
        static object Cell(Variable variable, double x) =>
            (variable.Kind == VariableKind.Choice || variable.Step > 0) && !double.IsNaN(x) ? variable.Format(x) : x;

        return point.Count == variables.Count ? [.. variables.Zip(point, Cell)] : new object?[variables.Count];
    }

    /// <summary>The records, each with the number of changes seen before it, and the variables as they were then.</summary>
    private static IEnumerable<(JournalRecord Record, long Changes, SearchSpace Space)> Numbered(JournalReader journal)
    {
        (long changes, SearchSpace space) = (0, journal.Header.Space);
        foreach (JournalRecord record in journal.Records())
        {
            changes += record is ChangeRecord ? 1 : 0;
            space = (record as RestartRecord)?.Space ?? space;
            yield return (record, changes, space);
        }
    }

    private static object?[] Cells(double[] values, int count) => values.Length == count ? [.. values] : new object?[count];

    private static Extras ExtrasOf(ReadingRecord record) => (record.Reading.Time is null ? 0 : Extras.Times)
        | (record.Reading.Sigma > 0 ? Extras.Sigmas : 0)
        | (record is ObservationRecord ? Extras.Observations : 0)
        | (record is EvaluationRecord told && !told.Reading.Point.SequenceEqual(told.Asked) ? Extras.AppliedPoints : 0);
}
