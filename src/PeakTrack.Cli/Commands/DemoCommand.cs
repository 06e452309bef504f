using System.CommandLine;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack demo [NAME]</c>: one run on an applied problem, shown beside the truth, and its player.</summary>
internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        AppliedBenchmark[] demos = [.. Catalog.BuiltIn.Benchmarks.OfType<AppliedBenchmark>()];
        Argument<string> name = new("NAME")
        {
            Description = $"One of {string.Join(", ", demos.Select(demo => demo.Name))} [default: {demos[0].Name}]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Command command = new("demo", "Follow the peaks of a built-in example, and show them beside the true ones") { name };
        AlgorithmOptions algorithm = new(command);
        Option<string> seed = CommonOptions.Value("--seed", "N", "Seed of the algorithm [default: 1]");
        Option<bool> json = CommonOptions.Json();
        Option<string> folder = CommonOptions.Value("--out", "DIR", "The folder for the page demo-NAME.html [default: this one]");
        Array.ForEach<Option>([seed, folder, json], command.Options.Add);
        command.SetAction(parsed =>
        {
            AppliedBenchmark demo =
                parsed.GetValue(name) is { } wanted ? Names.Find(demos, entry => entry.Name, wanted, "demo") : demos[0];
            BenchmarkRun run = new(demo, algorithm.Read(parsed)) { Seed = parsed.GetLong(seed) ?? 1 };
            string page = Path.Combine(parsed.GetValue(folder) ?? "", $"demo-{demo.Name}.html");
            Page.CheckTarget(page);
            DemoOutput output = new(demo, run);
            (string Page, RunResult Result)? film = null;
            try
            {
                film = PlayerPage.Film(run, run.Algorithm is Mpso ? null : new Mpso(), [output], terminal.Interrupt);
            }
            catch (OperationCanceledException)
            {
                terminal.Warn("Interrupted.");
            }

            output.Write(terminal, film?.Result, parsed.GetValue(json));
            if (film is not { Page: var player })
            {
                return ExitStatus.Interrupted;
            }

            try
            {
                terminal.SavePage(page, player);
            }
            catch (InputException) when (parsed.GetValue(folder) is null)
            {
                // A first try must work from any folder, also one that is read-only.
                terminal.SavePage(Path.Combine(Directory.CreateTempSubdirectory("peaktrack-").FullName, page), player);
            }

            return ExitStatus.Done;
        });
        return command;
    }
}
