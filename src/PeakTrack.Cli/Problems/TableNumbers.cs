using System.Text;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads a table's numbers, with a decimal point or comma. What 1,234 means is learnt from the other cells.</summary>
internal sealed partial class TableNumbers(TableHeader header, SearchSpace space)
{
    private readonly Marks[] _ofColumn = new Marks[header.Width];
    private Marks _ofTable;

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    /// <summary>Notes the decimal mark of a cell that leaves no doubt. All cells come here before any is read.</summary>
    public void Learn(int column, ReadOnlySpan<byte> cell)
    {
        Marks present = (cell.Contains((byte)'.') ? Marks.Point : 0) | (cell.Contains((byte)',') ? Marks.Comma : 0);
        if ((present & ~_ofColumn[column]) == 0)
        {
            return;
        }

        string text = Tidy(cell);
        bool withPoint = TryRead(text, Marks.Point, out _);
        if (withPoint != TryRead(text, Marks.Comma, out _))
        {
            _ofColumn[column] |= withPoint ? Marks.Point : Marks.Comma;
            _ofTable |= _ofColumn[column];
        }
    }

    /// <summary>An empty cell, and a spreadsheet's word for a missing value, is NaN.</summary>
    /// <exception cref="FormatException">The cell is a number in two ways.</exception>
    public bool TryRead(int column, ReadOnlySpan<byte> cell, out double number)
    {
        if (_ofColumn[column] == Marks.Point && PrintedNumber.TryRead(cell, out number))
        {
            return true;
        }

        string text = Tidy(cell);
        bool withPoint = TryRead(text, Marks.Point, out number);
        if (!TryRead(text, Marks.Comma, out double withComma))
        {
            return withPoint || Missing().IsMatch(text);
        }

        if (!withPoint || (!number.Equals(withComma) && Settle(column, text) == Marks.Comma))
        {
            number = withComma;
        }

        return true;
    }

    /// <summary>A cell as text, without the padding and the typography of a spreadsheet.</summary>
    public static string Tidy(ReadOnlySpan<byte> cell) =>
        Decode(cell).Replace('\u2212', '-').Replace('\u00A0', ' ').Replace('\u202F', ' ').Trim().TrimStart('\'');

    public static string Decode(ReadOnlySpan<byte> cell) =>
        (System.Text.Unicode.Utf8.IsValid(cell) ? Encoding.UTF8 : Encoding.Latin1).GetString(cell);

    private static bool TryRead(string text, Marks decimalMark, out double number)
    {
        (char mark, char other) = decimalMark == Marks.Point ? ('.', ',') : (',', '.');
        if (text.AsSpan().ContainsAny(other, ' ', '\'') && Grouped().Match(text) is { Success: true } grouped
            && grouped.Groups["gap"].Value is var gap && gap[0] != mark)
        {
            text = grouped.Value.Replace(gap, "", StringComparison.Ordinal);
        }

        number = double.NaN;
        return !text.Contains(other, StringComparison.Ordinal)
            && PrintedNumber.TryRead(Encoding.UTF8.GetBytes(text.Replace(mark, '.')), out number);
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<gap>[., '])[0-9]{3}(\k<gap>[0-9]{3})*((?!\k<gap>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(|-|n/a|null|none|#n/a|#nv|#[\w/]+[!?])$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    /// <summary>Other columns vouch for a decimal mark, but for a mark between thousands only in a whole variable.</summary>
    private Marks Settle(int column, string text)
    {
        if (_ofColumn[column] is Marks.Point or Marks.Comma)
        {
            return _ofColumn[column];
        }

        Marks mark = text.Contains('.', StringComparison.Ordinal) ? Marks.Point : Marks.Comma;
        if (_ofTable == mark || (_ofTable == Marks.None && mark == Marks.Point && header.Separator != ';'))
        {
            return mark;
        }

        int variable = header.Variables.IndexOf(column);
        if (_ofTable is Marks.Point or Marks.Comma && variable >= 0 && space.Variables[variable].Kind == VariableKind.Whole)
        {
            return _ofTable;
        }

        string digits = text.Remove(text.Length - 4, 1);
        throw new FormatException($"which may or may not be {digits}. Write {digits} or {text}0.");
    }
}
