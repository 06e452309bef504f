using System.CommandLine;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack reproduce</c>.</summary>
internal static class ReproduceCommand
{
    private const int MaxRuns = 1000;

    public static Command Create(Terminal terminal)
    {
        Option<string> folder = StudyRun.OutOption(), threads = CommonOptions.Threads();
        Option<string> runs = CommonOptions.Value("--runs", "N", "Independent runs [default: 50, as in the paper]");
        Option<bool> json = CommonOptions.Json();
        Command command =
            new("reproduce", "Repeat the MPSO paper's whole study, and judge each of its claims") { folder, runs, threads, json };
        command.SetAction(parsed => Execute(
            terminal, PaperStudy.Load(parsed.GetInt(runs, 1, MaxRuns)), parsed.GetRequiredValue(folder),
            parsed.GetInt(threads, 1, Cores.MaxThreads), parsed.GetValue(json)));
        return command;
    }

    public static int Execute(Terminal terminal, IReadOnlyList<Experiment> experiments, string folder, int? threads, bool json)
    {
        Manifest manifest = new([.. experiments.Select(experiment => experiment.Design)], IsReproduction: true);
        StudyRun run = new(terminal, Study.Create(folder, manifest, terminal.Warn));
        IReadOnlyList<PlannedRun> plan = Experiment.Plan(experiments);
        run.Execute(plan, threads);
        IReadOnlyList<Reading> readings = Reading.All(run.Report());
        if (json)
        {
            terminal.WriteJson(writer =>
            {
                run.WriteJsonCounts(writer, plan);
                writer.WriteObjects("claims", Claims.All, claim => WriteJson(writer, claim, readings));
            });
        }
        else
        {
            terminal.Out.WriteLine("As printed: lorentzian peaks, 50 particles, errorBeforeChange. Changes are not announced.");
            terminal.WriteTable(["source", "claim", "as printed", "readings in which it holds"], Claims.All.Select(claim => new[]
            {
                claim.Source, claim.Statement, claim.Judge(readings[0]).Word,
                $"{readings.Count(reading => claim.Judge(reading).Word == Verdict.Holds)} of {readings.Count}",
            }));
            run.WriteCounts(plan);
        }

        return run.Status;
    }

    private static void WriteJson(Utf8JsonWriter writer, Claim claim, IReadOnlyList<Reading> readings)
    {
        writer.WriteString("source", claim.Source);
        writer.WriteString("claim", claim.Statement);
        writer.WriteString("verdict", claim.Judge(readings[0]).Word);
        writer.WriteObjects("readings", readings, reading =>
        {
            writer.WriteString("shape", reading.Shape);
            writer.WriteNumber("population", reading.Population);
            writer.WriteString("error", reading.Error);
            writer.WriteString("verdict", claim.Judge(reading).Word);
        });
    }
}
