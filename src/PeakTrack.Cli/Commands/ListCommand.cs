using System.CommandLine;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack list</c>.</summary>
internal static class ListCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> name = new("NAME") { Description = "Show only this algorithm or benchmark", Arity = ArgumentArity.ZeroOrOne };
        Option<bool> json = CommonOptions.Json();
        Command command = new("list", "Show the algorithms and benchmarks, with their options and defaults") { name, json };
        command.SetAction(parsed =>
        {
            Configurable[] entries = [.. Catalog.BuiltIn.Algorithms, .. Catalog.BuiltIn.Benchmarks];
            if (parsed.GetValue(name) is { } wanted)
            {
                entries = [Names.Find(entries, entry => entry.Name, wanted, "algorithm or benchmark")];
            }

            if (parsed.GetValue(json))
            {
                terminal.WriteJson(writer =>
                {
                    WriteJson(writer, "algorithms", entries.OfType<Algorithm>());
                    WriteJson(writer, "benchmarks", entries.OfType<Benchmark>());
                });
            }
            else
            {
                Array.ForEach(entries, entry => WriteTable(terminal, entry));
            }
        });
        return command;
    }

    private static void WriteTable(Terminal terminal, Configurable entry)
    {
        string kind = entry is Benchmark ? "benchmark" : entry == Algorithm.Default ? "default algorithm" : "algorithm";
        terminal.Out.WriteLine($"{entry.Name} ({kind}): {entry.Description}");
        terminal.WriteTable(
            ["option", "default", "meaning", "allowed"],
            entry.GetSettings().Select(setting => new[] { setting.Name, setting.Value, setting.Description, setting.Allowed }));
        terminal.Out.WriteLine();
    }

    private static void WriteJson(Utf8JsonWriter writer, string name, IEnumerable<Configurable> entries) =>
        writer.WriteObjects(name, entries, entry =>
        {
            writer.WriteString("name", entry.Name);
            writer.WriteString("description", entry.Description);
            writer.WriteObjects("options", entry.GetSettings(), setting =>
            {
                writer.WriteString("name", setting.Name);
                writer.WriteString("default", setting.Value);
                writer.WriteString("description", setting.Description);
                writer.WriteString("allowed", setting.Allowed);
            });
        });
}
