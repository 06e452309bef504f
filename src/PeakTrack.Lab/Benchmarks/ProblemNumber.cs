using System.Globalization;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Reads the number of a suite's problem as papers print it, such as F7, or bare.</summary>
internal static class ProblemNumber
{
    public static int Parse(string option, string text, string letters, int count, string allowed)
    {
        ReadOnlySpan<char> digits = text.AsSpan().Trim();
        bool lettered = !digits.IsEmpty && letters.Contains(digits[0], StringComparison.OrdinalIgnoreCase);
        digits = lettered ? digits[1..] : digits;
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= count
            ? number
            : throw new InputException($"Option '{option}' must be {allowed}, but is {Text.Quote(text)}.");
    }
}
