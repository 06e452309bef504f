using System.Globalization;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Reports;

/// <summary>Plain text, which each format escapes in its own way.</summary>
internal sealed record TableCell(string Text, bool IsBold = false)
{
    public static implicit operator TableCell(string text) => new(text);
}

/// <summary>A table for people. Its first row and its first column are headings.</summary>
internal sealed record Table(string Caption, IReadOnlyList<IReadOnlyList<TableCell>> Rows)
{
    /// <summary>"1.234 ± 0.056": the mean to the second significant digit of its standard error.</summary>
    public static string MeanAndError(Summary summary)
    {
        (double mean, double error) = (summary.Mean, summary.StandardError);
        if (!double.IsFinite(error) || error <= Math.Abs(mean) * 1e-9)
        {
            return summary.Count > 1 && double.IsFinite(error) ? $"{Number(mean)} ± 0" : Number(mean);
        }

        int decimals = 1 - (int)Math.Floor(Math.Log10(error));
        string format = decimals > 6 || Math.Abs(mean) >= 1e7 ? "0.00e0" : $"F{Math.Max(decimals, 0)}";
        return $"{Number(mean, format)} ± {Number(error, format)}";
    }

    public static string Number(double value, string format = "g4") => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>The mark of a significant gain, of a significant loss, or of neither.</summary>
    public static string Mark(Evidence test) => test.Decision() switch { 1 => "+", -1 => "−", _ => "≈" };

    public Table Transposed() => this with { Rows = [.. Rows[0].Select((_, column) => Rows.Select(row => row[column]).ToArray())] };
}
