using System.Text.Json;
using PeakTrack.Lab;

namespace PeakTrack.Cli.Output;

/// <summary>The result of <c>peaktrack experiment</c> on standard output.</summary>
internal static class ExperimentOutput
{
    public static void WriteTables(Terminal terminal, ExperimentResults results)
    {
        foreach (Table table in Analysis.Of(results).Select(ResultTables.Of))
        {
            string[][] rows = [.. table.Rows.Select(row => row.Select(cell => cell.Text).ToArray())];
            terminal.Out.WriteLine(Text.Printable(table.Caption));
            terminal.WriteTable(rows[0], rows[1..]);
            terminal.Out.WriteLine();
        }
    }

    public static void WriteJson(Utf8JsonWriter writer, ExperimentResults results) =>
        writer.WriteObjects("results", results.Design.Pairs(), pair =>
        {
            writer.WriteString("algorithm", pair.Algorithm.Label);
            writer.WriteString("problem", pair.Problem.Label);
            writer.WriteNumber("runs", results.GetRuns(pair.Algorithm.Label, pair.Problem.Label).Count);
            foreach (string measure in results.Measures)
            {
                if (results.Summarize(pair.Algorithm.Label, pair.Problem.Label, measure) is { } summary)
                {
                    writer.WriteObject(measure, () =>
                    {
                        writer.WriteMeanAndSpread(summary);
                        writer.WriteNumberOrNull("median", summary.Median);
                    });
                }
            }
        });
}
