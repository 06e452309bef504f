using System.CommandLine;
using System.Text;
using PeakTrack.Cli.Output;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Cli.Commands;

/// <summary>
/// <c>peaktrack export</c>: a journal's evaluations, trajectories or schedule as CSV, in bounded memory, or an IOH archive.
/// </summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> path = new("PATH") { Description = "A journal, whose run may still be going, or a result folder" };
        Option<bool> trajectories =
            new("--trajectories") { Description = "Print each optimum's steps in place of the evaluations" };
        Option<bool> schedule =
            new("--schedule") { Description = "Print the best setting by condition, for a run with --context or --cycle" };
        Option<string> ioh = CommonOptions.Value("--ioh", "FILE.zip", "Write a result folder's runs for IOHanalyzer");
        Option<string> threads = CommonOptions.Threads();
        Command command = new("export", "Print a journal as CSV, or pack an experiment for IOHanalyzer")
        {
            path, trajectories, schedule, ioh, threads,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(path);
            if (parsed.GetValue(schedule) && (parsed.GetValue(trajectories) || parsed.GetValue(ioh) is not null))
            {
                throw new InputException("--schedule is a table of its own. Give it without --trajectories and --ioh.");
            }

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

            using JournalReader journal = RecordedRuns.OpenJournal(source);
            if (parsed.GetValue(schedule))
            {
                Write(ScheduleTable.Rows(journal, terminal.Interrupt), terminal);
                return ExitStatus.Done;
            }

            JournalTables.Contents contents = JournalTables.Survey(source, terminal.Interrupt);
            Write(
                parsed.GetValue(trajectories)
                    ? JournalTables.Trajectories(journal, contents.Extras)
                    : JournalTables.Evaluations(journal, contents),
                terminal);
            return ExitStatus.Done;
        });
        return command;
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
