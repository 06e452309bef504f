using System.Globalization;

namespace PeakTrack.Problem;

/// <summary>Numbers and names as text, the same in every culture.</summary>
internal static class Text
{
    private const int LongestQuote = 80;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Of(double value) => WithPlainZero(value).ToString(CultureInfo.InvariantCulture);

    /// <summary>Negative zero would be printed as -0.</summary>
    public static double WithPlainZero(double value) => value == 0 ? 0 : value;

    /// <summary>The nearest number with that many significant digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Numbers as "(1, 2.5)".</summary>
    public static string OfList(ReadOnlySpan<double> values) => $"({string.Join(", ", values.ToArray().Select(Of))})";

    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(bool value) => value ? "true" : "false";

    /// <summary>An enum's member as files and commands spell it: in lower case, with hyphens between the words.</summary>
    public static string NameOf(Enum member) => Hyphenate(member.ToString());

    public static string Hyphenate(string pascalCase) => string.Concat(
        pascalCase.Select((letter, i) => (char.IsUpper(letter) && i > 0 ? "-" : "") + char.ToLowerInvariant(letter)));

    /// <summary>A user's text for a message: quoted, on one line, and short.</summary>
    public static string Quote(string text) => $"'{Printable(Shorten(text, LongestQuote))}'";

    /// <summary>A path for a message. It is never cut, since its end matters most.</summary>
    public static string QuotePath(string path) => $"'{Printable(path)}'";

    public static string Shorten(string text, int longest) => text.Length <= longest
        ? text
        : string.Concat(text.AsSpan(0, char.IsHighSurrogate(text[longest - 1]) ? longest - 1 : longest), "...");

    /// <summary>Escapes control characters, so that a user's text cannot steer a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString()));

    /// <summary>Reads a finite number; <paramref name="what"/> names it in the error.</summary>
    public static double ToNumber(string text, string what)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            string hint = text.Contains(',', StringComparison.Ordinal) ? " (write a decimal point, and no comma)" : "";
            throw new InputException($"{what} must be a finite number, but is {Quote(text)}{hint}.");
        }

        return value;
    }

    /// <summary>Reads a whole number, also when written as 1e6 or 1_000.</summary>
    public static long ToWhole(string text, string what)
    {
        // "1.000" is one to some and a thousand to others, so a decimal point needs an exponent.
        bool ambiguous = text.Contains('.', StringComparison.Ordinal) && !text.Contains('e', StringComparison.OrdinalIgnoreCase);
        string[] groups = text.Split('_');
        bool betweenDigits = groups.Zip(groups.Skip(1)).All(pair => pair is ([.., >= '0' and <= '9'], [>= '0' and <= '9', ..]));
        string digits = betweenDigits ? string.Concat(groups) : text;
        return !ambiguous && long.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw new InputException($"{what} must be a whole number, but is {Quote(text)}.");
    }
}
