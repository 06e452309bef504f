using System.Text.Json;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Cli.Output;

/// <summary>The result of <c>peaktrack experiment</c> on standard output.</summary>
internal static class ExperimentOutput
{
    public static void WriteTables(Terminal terminal, ExperimentReport report)
    {
        foreach (Table table in report.Tables)
        {
            string[][] rows = [.. table.Rows.Select(row => row.Select(cell => cell.Text).ToArray())];
            terminal.Out.WriteLine(Text.Printable(table.Caption));
            terminal.WriteTable(rows[0], rows[1..]);
            terminal.Out.WriteLine();
        }
    }

    public static void WriteJson(Utf8JsonWriter writer, ExperimentReport report) =>
        writer.WriteObjects("results", report.Results.Design.Pairs(), pair =>
        {
            writer.WriteString("algorithm", pair.Algorithm.Label);
            writer.WriteString("problem", pair.Problem.Label);
            writer.WriteNumber("runs", report.Results.GetRuns(pair.Algorithm.Label, pair.Problem.Label).Count);
            foreach (Analysis analysis in report.Analyses)
            {
                if (analysis.SummaryOf(pair.Algorithm.Label, pair.Problem.Label) is { } summary)
                {
                    writer.WriteObject(analysis.Measure, () =>
                    {
                        writer.WriteMeanAndSpread(summary);
                        writer.WriteNumberOrNull("median", summary.Median);
                    });
                }
            }
        });
}
