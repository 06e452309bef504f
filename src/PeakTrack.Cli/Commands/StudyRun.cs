using System.CommandLine;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Cli.Commands;

/// <summary>The steps that <c>experiment</c> and <c>reproduce</c> share: fill a result folder, report, and say how it went.</summary>
internal sealed class StudyRun(Terminal terminal, Study study)
{
    private int _executed;
    private bool _lacksOutdatedRuns;

    public Study Study => study;

    public bool WasInterrupted { get; set; }

    /// <summary>The results, once the reports are written.</summary>
    public StudyReport? Results { get; private set; }

    public int Status => WasInterrupted ? ExitStatus.Interrupted : _lacksOutdatedRuns ? ExitStatus.Failed : ExitStatus.Done;

    public static Option<bool> RerunOption() => new("--rerun-outdated")
    {
        Description = "Run again what was stored before an algorithm or benchmark changed; the old runs stay",
    };

    public static Option<string> OutOption() =>
        new("--out") { HelpName = "DIR", Description = "The result folder; runs that it holds are not repeated", Required = true };

    /// <summary>Executes those of the runs that are not stored yet.</summary>
    public void Execute(IEnumerable<PlannedRun> runs, int? threads)
    {
        IReadOnlyList<PlannedRun> missing = study.Store.FindMissing(runs);
        WasInterrupted = !terminal.WithRuns(missing.Count, () => _executed, () =>
            study.Store.Execute(missing, threads, () => Interlocked.Increment(ref _executed), terminal.Interrupt));
        if (WasInterrupted)
        {
            terminal.Warn($"Interrupted after {_executed} of {missing.Count} runs. The same command goes on from there.");
        }
    }

    public StudyReport Report()
    {
        Results = study.WriteReports();
        int lacking = study.Plan.Count(run => run.IsOutdated && study.Store.Read(run.Key, run.Run.Number) is null);
        _lacksOutdatedRuns = lacking > 0;
        if (_lacksOutdatedRuns)
        {
            terminal.Fail($"{Plural.Of(lacking, "run is", "runs are")} missing from outdated cells, which new runs cannot join. "
                + "--rerun-outdated runs those cells again.");
        }

        return Results;
    }

    /// <summary>For one of several processes that fill the folder: the last to end writes the reports.</summary>
    public void ReportIfComplete()
    {
        if (study.LooksComplete())
        {
            Report();
        }
    }

    public void WriteJsonCounts(Utf8JsonWriter writer, IReadOnlyList<PlannedRun> plan)
    {
        writer.WriteString("folder", study.Folder);
        writer.WriteNumber("runs", plan.Count);
        writer.WriteNumber("executed", _executed);
        writer.WriteNumber("missing", CountMissing(plan));
        PlannedRun[] outdated = [.. plan.Where(run => run.IsOutdated)];
        writer.WriteNumber("outdated", outdated.Length - CountMissing(outdated));
    }

    public void WriteCounts(IReadOnlyList<PlannedRun> plan)
    {
        string reports = Results is null
            ? "The reports follow when all are."
            : $"See {Text.QuotePath(Path.Combine(study.Folder, StudyPage.FileName))}.";
        terminal.Warn(
            $"{plan.Count - CountMissing(plan)} of {plan.Count} runs are stored, {_executed} of them run here and now. {reports}");
    }

    public int CountMissing(IEnumerable<PlannedRun> runs) => runs.Select(run => run.Id).Except(study.Store.ListIds()).Count();
}
