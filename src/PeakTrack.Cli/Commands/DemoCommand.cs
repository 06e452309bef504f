using System.CommandLine;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack demo [NAME]</c>: one run on an applied problem, shown beside the truth, and its player.</summary>
internal static class DemoCommand
{
    /// <summary>Ten evaluations a step are what an inverter has.</summary>
    private static readonly Demo LiveSolar = new("solar-live", new SolarString { Period = 10 }, IsLive: true);

    public static Command Create(Terminal terminal)
    {
        Demo[] demos =
            [.. Catalog.BuiltIn.Benchmarks.OfType<AppliedBenchmark>().Select(one => new Demo(one.Name, one)), LiveSolar];
        string[] names = [.. demos.Select(demo => demo.Name), PlantDemo.Name];
        Argument<string> name = new("NAME")
        {
            Description = $"One of {string.Join(", ", names)} [default: {names[0]}]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Command command = new("demo", "Follow the peaks of a built-in example, and show them beside the true ones") { name };
        AlgorithmOptions algorithm = new(command);
        Option<string> seed = CommonOptions.Value("--seed", "N", "Seed of the algorithm [default: 1]");
        Option<bool> json = CommonOptions.Json();
        Option<string> folder = CommonOptions.Value("--out", "DIR", "The folder for the page demo-NAME.html; plant has none [default: this one]");
        Array.ForEach<Option>([seed, folder, json], command.Options.Add);
        command.SetAction(parsed =>
        {
            string wanted = Names.Find(names, known => known, parsed.GetValue(name) ?? names[0], "demo");
            if (demos.FirstOrDefault(entry => entry.Name == wanted) is not { } demo)
            {
                return PlantDemo.Execute(algorithm.Read(parsed, new Model()), parsed.GetLong(seed) ?? 1, parsed.GetValue(json), terminal);
            }

            Algorithm chosen = algorithm.Read(parsed, TrackerOptions.DefaultAlgorithm(demo.IsLive));
            BenchmarkRun run =
                new(demo.Benchmark, chosen) { Seed = parsed.GetLong(seed) ?? 1, Live = demo.IsLive && chosen.CanRunLive };
            Algorithm rival = demo.IsLive ? new PerturbAndObserve() : new Mpso();
            Algorithm? other = rival.Name == chosen.Name ? null : rival;
            string page = Path.Combine(parsed.GetValue(folder) ?? "", $"demo-{demo.Name}.html");
            Page.CheckTarget(page);
            HarvestOutput? harvest = demo.IsLive ? new(demo.Benchmark, other is null ? [run] : [run, run.With(other)]) : null;
            DemoOutput output = new(demo.Name, demo.Benchmark, run, harvest);
            IRunObserver[][] observers =
                harvest is null ? [[output]] : [[output, harvest.Harvests[0]], [.. harvest.Harvests[1..]]];
            (string Page, RunResult Result)? film = null;
            try
            {
                film = PlayerPage.Film(run, other, observers, terminal.Interrupt);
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

    private sealed record Demo(string Name, AppliedBenchmark Benchmark, bool IsLive = false);
}
