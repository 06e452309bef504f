using System.Globalization;

namespace PeakTrack.Lab.Files;

/// <summary>Makes rows of CSV (RFC 4180) that a spreadsheet, R and pandas all read the same way.</summary>
internal static class Csv
{
    /// <summary>One row, without its line end. A cell is text, a number, a switch, or null for an empty one.</summary>
    public static string Row(params IEnumerable<object?> cells) => string.Join(',', cells.Select(Cell));

    private static string Cell(object? cell) => cell switch
    {
        null or double.NaN => "",
        double number => Text.Of(number),
        bool on => Text.Of(on),
        string text => Quote(LooksLikeFormula(text) ? $"'{text}" : text),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => throw new ArgumentException($"A cell cannot be a {cell.GetType().Name}.", nameof(cell)),
    };

    /// <summary>A spreadsheet would run such text even in quotes; an apostrophe before it prevents that. "-1" is harmless.</summary>
    private static bool LooksLikeFormula(string text) =>
        (text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..])
        && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number));

    /// <summary>Semicolons and tabs are quoted too, since spreadsheets in many countries split at them.</summary>
    private static string Quote(string text) => text.Any(c => c is ',' or ';' or '\t' or '"' or '\r' or '\n') || text != text.Trim()
        ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : text;
}
