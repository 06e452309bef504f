using System.CommandLine;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack demo [NAME]</c>: one run on an applied problem, shown beside the truth.</summary>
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
        Array.ForEach<Option>([seed, json], command.Options.Add);
        command.SetAction(parsed =>
        {
            AppliedBenchmark demo =
                parsed.GetValue(name) is { } wanted ? Names.Find(demos, entry => entry.Name, wanted, "demo") : demos[0];
            BenchmarkRun run = new(demo, algorithm.Read(parsed)) { Seed = parsed.GetLong(seed) ?? 1 };
            DemoOutput output = new(demo, run);
            RunResult? result = null;
            try
            {
                result = run.Execute([output], terminal.Interrupt);
            }
            catch (OperationCanceledException)
            {
                terminal.Warn("Interrupted.");
            }

            output.Write(terminal, result, parsed.GetValue(json));
            return result is null ? ExitStatus.Interrupted : ExitStatus.Done;
        });
        return command;
    }
}
