using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Output;

/// <summary>A number as C, Python, MATLAB, R and Fortran print it: in an answer, a request or a table.</summary>
internal static partial class PrintedNumber
{
    public static bool TryRead(ReadOnlySpan<byte> word, out double number)
    {
        // .NET would pass over zero bytes at the end, and so read "1.5" in UTF-16, cut short, as 1.
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        number = double.NaN;
        return !word.Contains((byte)0)
            && (double.TryParse(word, Plain, CultureInfo.InvariantCulture, out number)
                || TryRareNumber(Encoding.UTF8.GetString(word), out number));
    }

    private static bool TryRareNumber(string word, out double number)
    {
        (bool known, number) = word.ToLowerInvariant() switch
        {
            "inf" or "+inf" or "1.#inf" => (true, double.PositiveInfinity),
            "-inf" or "-1.#inf" => (true, double.NegativeInfinity),
            "na" or "nan(ind)" or "-nan(ind)" or "nan(snan)" or "1.#qnan" or "-1.#ind" => (true, double.NaN),
            _ => (false, double.NaN),
        };
        return known || (Fortran().Match(word) is { Success: true } parts
            && double.TryParse($"{parts.Groups["digits"]}e{parts.Groups["power"]}", CultureInfo.InvariantCulture, out number));
    }

    /// <summary>1.5D+03, and 1.5+103: Fortran leaves the letter out to make room for a third digit.</summary>
    [GeneratedRegex(@"^(?<digits>[+-]?[0-9.]+)[dD](?<power>[+-]?[0-9]+)$|^(?<digits>[+-]?[0-9]?\.[0-9]+)(?<power>[+-][0-9]{3})$")]
    private static partial Regex Fortran();
}
