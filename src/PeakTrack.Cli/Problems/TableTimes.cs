using System.Globalization;
using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads a table's dates as Unix seconds. The whole column shows whether the day or the month comes first.</summary>
internal sealed partial class TableTimes
{
    private const string Advice = "Write dates as 2024-02-01 13:30:00.";

    private bool _dayFirst, _monthFirst;

    /// <summary>All cells come here before any is read.</summary>
    public void Learn(ReadOnlySpan<byte> cell)
    {
        if (cell.IndexOfAny("/-"u8) is > 0 and < 4 && YearLast().Match(TableNumbers.Tidy(cell)) is { Success: true } date)
        {
            _dayFirst |= Part(date, "first") > 12;
            _monthFirst |= Part(date, "second") > 12;
        }
    }

    /// <summary>A date without a zone is UTC, so that a table means the same on every machine.</summary>
    /// <exception cref="FormatException">The cell is no date, or is one in two ways.</exception>
    public double Read(ReadOnlySpan<byte> cell)
    {
        string text = TableNumbers.Tidy(cell).Replace(" UTC", "Z", StringComparison.OrdinalIgnoreCase);
        if (YearLast().Match(text) is { Success: true } date)
        {
            (int day, int month) = DayAndMonth(date);
            text = $"{date.Groups["year"].Value}-{month:00}-{day:00}{text[date.Length..]}";
        }

        // The parser would fill in today's date or year, and guess the order around a year of two digits.
        if (!WholeDate().IsMatch(text)
            || !DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            throw new FormatException($"which is neither seconds nor a whole date. {Advice}");
        }

        return (time - DateTimeOffset.UnixEpoch).TotalSeconds;
    }

    private static int Part(Match date, string name) => int.Parse(date.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<gap>[./-]) ?(?<second>[0-9]{1,2})\k<gap> ?(?<year>[0-9]{4})\b")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^[0-9]{4}([./-])[0-9]{1,2}\1[0-9]"
        + @"|\b([0-9]{1,2}[ .-]+[A-Za-z]{3,}|[A-Za-z]{3,}\.? [0-9]{1,2})[ ,.-]+[0-9]{4}\b")]
    private static partial Regex WholeDate();

    private (int Day, int Month) DayAndMonth(Match date)
    {
        (int first, int second) = (Part(date, "first"), Part(date, "second"));

        // Those who write dots put the day first.
        if (date.Groups["gap"].Value == "." || first == second)
        {
            return (first, second);
        }

        if (_dayFirst == _monthFirst)
        {
            throw new FormatException($"and the column does not show whether the day or the month comes first. {Advice}");
        }

        return _dayFirst ? (first, second) : (second, first);
    }
}
