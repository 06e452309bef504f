using System.CommandLine;
using System.Text;
using PeakTrack.Cli.Output;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Cli.Commands;

/// <summary>
/// <c>peaktrack export</c>: a journal's evaluations or trajectories as CSV, in bounded memory, or an IOH archive.
/// </summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> path = new("PATH") { Description = "A journal, whose run may still be going, or a result folder" };
        Option<bool> trajectories =
            new("--trajectories") { Description = "Print each optimum's steps in place of the evaluations" };
        Option<string> ioh = CommonOptions.Value("--ioh", "FILE.zip", "Write a result folder's runs for IOHanalyzer");
        Option<string> threads = CommonOptions.Threads();
        Command command = new("export", "Print a journal as CSV, or pack an experiment for IOHanalyzer")
        {
            path, trajectories, ioh, threads,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(path);
            if (parsed.GetValue(ioh) is { } archive)
            {
                IohArchive.Write(terminal, source, archive, parsed.GetInt(threads, 1, Cores.MaxThreads));
                return ExitStatus.Done;
            }

            if (Directory.Exists(source))
            {
                throw new InputException(
                    $"{Text.QuotePath(source)} is no journal: it is a folder. An experiment needs --ioh FILE.zip.");
            }

            using var journal = JournalReader.Open(source);
            Write(parsed.GetValue(trajectories) ? Trajectories(journal) : Evaluations(journal), terminal);
            return ExitStatus.Done;
        });
        return command;
    }

    private static IEnumerable<object?[]> Evaluations(JournalReader journal)
    {
        int constraints = journal.Header.Constraints;
        IEnumerable<string> names = Enumerable.Range(1, constraints).Select(i => $"constraint{i}");
        yield return Header(journal, ["evaluation", "changes", "trial"], ["value", .. names, "status", "cause"]);
        foreach ((EvaluationRecord told, long changes) in Numbered<EvaluationRecord>(journal))
        {
            object?[] values = told.Evaluation.Constraints.Length == constraints
                ? [.. told.Evaluation.Constraints.ToArray()]
                : new object?[constraints];
            string status = told.IsFailed ? "failed" : told.IsFeasible ? "ok" : "infeasible";
            double? value = told.IsFailed ? null : told.Evaluation.Value;
            yield return [told.Evaluations, changes, told.Trial, .. told.Point, value, .. values, status, told.Cause];
        }
    }

    private static IEnumerable<object?[]> Trajectories(JournalReader journal)
    {
        yield return Header(journal, ["evaluation", "changes", "id", "event"], ["value"]);
        foreach ((OptimumRecord step, long changes) in Numbered<OptimumRecord>(journal))
        {
            Optimum optimum = step.Optimum;
            yield return [step.Evaluations, changes, optimum.Id, Text.NameOf(step.News), .. optimum.Point, optimum.Value];
        }
    }

    /// <summary>The records of one kind, each with the number of changes seen before it.</summary>
    private static IEnumerable<(T Record, long Changes)> Numbered<T>(JournalReader journal)
    {
        long changes = 0;
        foreach (JournalRecord record in journal.Records())
        {
            changes += record is ChangeRecord ? 1 : 0;
            if (record is T wanted)
            {
                yield return (wanted, changes);
            }
        }
    }

    /// <summary>A variable named like another column gets an underscore, so that the fixed names can be relied on.</summary>
    private static object?[] Header(JournalReader journal, string[] before, string[] after)
    {
        HashSet<string> taken = [.. before, .. after];
        string Unique(string name) => taken.Add(name) ? name : Unique(name + "_");
        return [.. before, .. journal.Header.Space.Variables.Select(variable => Unique(variable.Name)), .. after];
    }

    /// <summary>Standard output flushes at every call, so rows go in chunks. Those before any damage are still printed.</summary>
    private static void Write(IEnumerable<object?[]> rows, Terminal terminal)
    {
        StringBuilder chunk = new();
        try
        {
            foreach (object?[] row in rows)
            {
                if (chunk.Append(Csv.Row(row)).Append('\n').Length > 1 << 14)
                {
                    terminal.Out.Write(chunk.ToString());
                    chunk.Clear();
                    terminal.Interrupt.ThrowIfCancellationRequested();
                }
            }
        }
        finally
        {
            terminal.Out.Write(chunk.ToString());
        }
    }
}
