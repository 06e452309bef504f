using System.Globalization;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Reads the number of a suite's problem as papers print it, such as F7, or bare.</summary>
internal static class ProblemNumber
{
    public static int Parse(string option, string text, string letters, int count, string allowed) =>
        Read(text, letters, count) ?? throw Refusal(option, text, allowed);

    /// <summary>Reads one number, or a rising range such as 1-5.</summary>
    public static (int First, int Last) ParseRange(string option, string text, string letters, int count, string allowed)
    {
        string[] ends = text.Split('-', 2);
        return Read(ends[0], letters, count) is { } first && Read(ends[^1], letters, count) is { } last && first <= last
            ? (first, last)
            : throw Refusal(option, text, allowed);
    }

    private static int? Read(string text, string letters, int count)
    {
        ReadOnlySpan<char> digits = text.AsSpan().Trim();
        bool lettered = !digits.IsEmpty && letters.Contains(digits[0], StringComparison.OrdinalIgnoreCase);
        digits = lettered ? digits[1..] : digits;
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count
            ? number
            : null;
    }

    private static InputException Refusal(string option, string text, string allowed) =>
        new($"Option '{option}' must be {allowed}, but is {Text.Quote(text)}.");
}
