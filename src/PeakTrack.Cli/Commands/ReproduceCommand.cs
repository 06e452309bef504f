using System.CommandLine;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Journal;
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
        Option<string> runs =
            CommonOptions.Value("--runs", "N", "Independent runs [default: 50 as in the paper; 1000 for its figures]");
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
                writer.WriteTexts("conclusions", report.Conclusions);
                writer.WriteObjects("claims", report.Verdicts, row => WriteJson(writer, row, report.Interpretations));
            });
        }
        else
        {
            WriteText(terminal, report);
            run.WriteCounts(plan);
        }

        return run.Status;
    }

    private static void WriteText(Terminal terminal, ReproductionReport report)
    {
        foreach (string conclusion in report.Conclusions)
        {
            terminal.Out.WriteLine(conclusion);
            terminal.Out.WriteLine();
        }

        terminal.Out.WriteLine("As printed: lorentzian peaks, 50 particles, errorBeforeChange. Changes are not announced.");
        foreach (IGrouping<ClaimGroup, JudgedClaim> group in report.Verdicts.GroupBy(row => row.Group))
        {
            terminal.Out.WriteLine();
            terminal.Out.WriteLine(group.Key.Title);
            terminal.WriteTable(["source", "claim", "as printed", "readings in which it holds"], group.Select(row => new[]
            {
                row.Claim.Source, row.Claim.Wording, row.ByInterpretation[0].Word,
                row.ByInterpretation[0].Word == Verdict.Untestable
                    ? ""
                    : $"{row.ByInterpretation.Count(verdict => verdict.Word == Verdict.Holds)} of {row.ByInterpretation.Length}",
            }));
        }
    }

    private static void WriteJson(Utf8JsonWriter writer, JudgedClaim row, IReadOnlyList<Interpretation> interpretations)
    {
        writer.WriteString("source", row.Claim.Source);
        writer.WriteString("claim", row.Claim.Statement);
        writer.WriteString("verdict", row.ByInterpretation[0].Word);
        writer.WriteString("group", row.Group.Key);
        writer.WriteString("kind", row.Claim.Kind);
        writer.WriteBoolean("fitted", row.Claim.IsFitted);
        writer.WriteObjects("readings", interpretations.Zip(row.ByInterpretation), pair =>
        {
            (Interpretation interpretation, Verdict verdict) = pair;
            writer.WriteString("shape", interpretation.Shape);
            writer.WriteNumber("population", interpretation.Population);
            writer.WriteString("error", interpretation.Error);
            writer.WriteString("verdict", verdict.Word);
            writer.WriteBoolean("fitted", interpretation.IsFitted);
        });
    }
}
