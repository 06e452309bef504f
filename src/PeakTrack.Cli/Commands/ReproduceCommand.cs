using System.CommandLine;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Paper;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack reproduce</c>.</summary>
internal static class ReproduceCommand
{
    private const int MaxRuns = 1000;

    public static Command Create(Terminal terminal)
    {
        Option<string> folder = StudyRun.OutOption(), threads = CommonOptions.Threads();
        Option<string> runs = CommonOptions.Value("--runs", "N", "Independent runs [default: 50, as in the paper]");
        Option<bool> json = CommonOptions.Json(), rerun = StudyRun.RerunOption();
        Command command = new("reproduce", "Repeat the MPSO paper's whole study, and judge each of its claims")
        {
            folder, runs, threads, rerun, json,
        };
        command.SetAction(parsed => Execute(
            terminal, PaperStudy.Load(parsed.GetInt(runs, 1, MaxRuns)), parsed.GetRequiredValue(folder),
            parsed.GetInt(threads, 1, Cores.MaxThreads), parsed.GetValue(json), parsed.GetValue(rerun)));
        return command;
    }

    public static int Execute(
        Terminal terminal, IReadOnlyList<Grid> experiments, string folder, int? threads, bool json, bool rerunOutdated = false)
    {
        StudyRun run = new(terminal, Study.Create(folder, experiments, terminal.Warn, rerunOutdated, isReproduction: true));
        IReadOnlyList<PlannedRun> plan = run.Study.Plan;
        run.Execute(plan, threads);
        ReproductionReport report = run.Report().Paper!;
        if (json)
        {
            terminal.WriteJson(writer =>
            {
                run.WriteJsonCounts(writer, plan);
                writer.WriteObjects("claims", report.Verdicts, row =>
                    WriteJson(writer, row.Claim, row.ByReading, report.Readings));
            });
        }
        else
        {
            terminal.Out.WriteLine("As printed: lorentzian peaks, 50 particles, errorBeforeChange. Changes are not announced.");
            string[] heading = ["source", "claim", "as printed", "readings in which it holds"];
            terminal.WriteTable(heading, report.Verdicts.Select(row => new[]
            {
                row.Claim.Source, row.Claim.Statement, row.ByReading[0].Word,
                $"{row.ByReading.Count(verdict => verdict.Word == Verdict.Holds)} of {row.ByReading.Length}",
            }));
            run.WriteCounts(plan);
        }

        return run.Status;
    }

    private static void WriteJson(Utf8JsonWriter writer, Claim claim, Verdict[] verdicts, IReadOnlyList<Reading> readings)
    {
        writer.WriteString("source", claim.Source);
        writer.WriteString("claim", claim.Statement);
        writer.WriteString("verdict", verdicts[0].Word);
        writer.WriteObjects("readings", readings.Zip(verdicts), pair =>
        {
            (Reading reading, Verdict verdict) = pair;
            writer.WriteString("shape", reading.Shape);
            writer.WriteNumber("population", reading.Population);
            writer.WriteString("error", reading.Error);
            writer.WriteString("verdict", verdict.Word);
        });
    }
}
