using System.Text;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>Reads a program's answer: the value, the constraints' values, and perhaps the word "changed".</summary>
internal static partial class Reply
{
    public const int LongestLine = 1 << 20;

    private static ReadOnlySpan<byte> Blanks => " \t\r"u8;

    /// <param name="line">The line, without its line feed.</param>
    /// <param name="constraints">Receives the constraints' values; its length says how many there are.</param>
    /// <exception cref="FormatException">The message quotes the line and names the cause.</exception>
    public static Evaluation Read(ReadOnlySpan<byte> line, Memory<double> constraints)
    {
        line = Trim(line);
        ReadOnlySpan<byte> rest = line;
        (double value, int count, bool changed) = (double.NaN, 0, false);
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<byte> word = rest.IndexOfAny(Blanks) is var end and >= 0 ? rest[..end] : rest;
            rest = rest[word.Length..].TrimStart(Blanks);
            if (PrintedNumber.TryRead(word, out double number))
            {
                if (count == 0)
                {
                    value = number;
                }
                else if (count <= constraints.Length)
                {
                    constraints.Span[count - 1] = number;
                }

                count++;
            }
            else if (!(changed = count > 0 && rest.IsEmpty && Ascii.EqualsIgnoreCase(word, "changed"u8)))
            {
                throw Refusal(line, CauseOf(Encoding.UTF8.GetString(word)));
            }
        }

        return count == constraints.Length + 1 ? new Evaluation(value) { Constraints = constraints, Changed = changed }
            : count == 1 && !double.IsFinite(value) ? new Evaluation(value) { Changed = changed }
            : count == 0 ? throw new FormatException("printed an empty line. Print a number, or nan for a failed evaluation.")
            : throw Refusal(line, $"which has {Plural.Of(count, "number")} where {constraints.Length + 1} "
                + $"should be: the value and {constraints.Length} constraints. See --constraints.");
    }

    public static bool IsAnswer(ReadOnlySpan<byte> line, Memory<double> constraints)
    {
        // The first exception of a process takes longer than a small run.
        if (line.IsEmpty)
        {
            return false;
        }

        try
        {
            Read(line, constraints);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    /// <summary>A line without padding and without a byte-order mark.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> line) =>
        (line.StartsWith("\uFEFF"u8) ? line["\uFEFF"u8.Length..] : line).Trim(" \t\r\n"u8);

    /// <summary>The first line of some output, for a message.</summary>
    public static string Quote(ReadOnlySpan<byte> output) => Text.Quote(Encoding.UTF8.GetString(FirstLine(output)).TrimEnd());

    /// <summary>The first line that is not empty, if there is one.</summary>
    public static ReadOnlySpan<byte> FirstLine(ReadOnlySpan<byte> output)
    {
        output = Trim(output);
        return output.IndexOf((byte)'\n') is var end and >= 0 ? output[..end] : output;
    }

    private static string CauseOf(string word) =>
        word.Contains('\0', StringComparison.Ordinal) ? "which looks like UTF-16. Print ASCII or UTF-8."
        : CommaInNumber().IsMatch(word) ? "which has a comma. Print numbers with a decimal point, and spaces between them."
        : $"where {Text.Quote(word)} is not a number. Only answers belong on standard output; print messages to standard error.";

    private static FormatException Refusal(ReadOnlySpan<byte> line, string cause) => new($"printed {Quote(line)}, {cause}");

    [GeneratedRegex(@"^[-+.0-9eEdD]+,[-+.,;0-9eEdD]*$")]
    private static partial Regex CommaInNumber();
}
