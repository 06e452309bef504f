using System.Text;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>Reads a program's answer: the value, the constraints, the conditions, and perhaps "sigma=" and "changed".</summary>
internal static partial class Reply
{
    public const int LongestLine = 1 << 20;

    private static ReadOnlySpan<byte> Blanks => " \t\r"u8;

    private static ReadOnlySpan<byte> SigmaKey => "sigma="u8;

    /// <param name="line">The line, without its line feed.</param>
    /// <param name="constraints">Receives the constraints' values; its length says how many there are.</param>
    /// <param name="conditions">Null if the run has none.</param>
    /// <exception cref="FormatException">The message quotes the line and names the cause.</exception>
    public static Evaluation Read(ReadOnlySpan<byte> line, Memory<double> constraints, ConditionWords? conditions = null)
    {
        line = Trim(line);
        ReadOnlySpan<byte> rest = line;
        (double value, double sigma, int count, bool changed) = (double.NaN, 0, 0, false);
        List<string?>? readings = conditions is null ? null : [];
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<byte> word = rest.IndexOfAny(Blanks) is var end and >= 0 ? rest[..end] : rest;
            rest = rest[word.Length..].TrimStart(Blanks);
            if (count > 0 && rest.IsEmpty && Ascii.EqualsIgnoreCase(word, "changed"u8))
            {
                changed = true;
            }
            else if (count > 0 && word.Length >= SigmaKey.Length && Ascii.EqualsIgnoreCase(word[..SigmaKey.Length], SigmaKey))
            {
                if (!PrintedNumber.TryRead(word[SigmaKey.Length..], out sigma) || Evaluation.IsBadSigma(sigma, value))
                {
                    throw Refusal(line, "but 'sigma=' needs a finite number of at least 0 right behind it.");
                }
            }
            else if (readings is not null && count > constraints.Length)
            {
                readings.Add(Encoding.UTF8.GetString(word));
            }
            else if (PrintedNumber.TryRead(word, out double number))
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
            else
            {
                throw Refusal(line, CauseOf(Encoding.UTF8.GetString(word)));
            }
        }

        if (count == 0)
        {
            throw new FormatException("printed an empty line. Print a number, or nan for a failed evaluation.");
        }

        if (count == 1 && readings is null or [] && !double.IsFinite(value))
        {
            return new Evaluation(value) { Changed = changed };
        }

        (int given, int wanted) = (readings?.Count ?? 0, conditions?.Conditions.Count ?? 0);
        if (count == constraints.Length + 1 && given <= wanted)
        {
            // Where a word is missing, nobody can tell which.
            double[]? context = conditions is null ? [] : conditions.ReadAnswer(given == wanted ? readings! : new string?[wanted]);
            if (context is not null)
            {
                return new Evaluation(value) { Sigma = sigma, Constraints = constraints, Context = context, Changed = changed };
            }
        }

        string parts = wanted == 0
            ? $" and {constraints.Length} constraints. See --constraints."
            : $", {Plural.Of(constraints.Length, "constraint")} and {Plural.Of(wanted, "condition")}. See --constraints and --context.";
        throw Refusal(line, $"which has {Plural.Of(count + given, wanted == 0 ? "number" : "word")} "
            + $"where {1 + constraints.Length + wanted} should be: the value{parts}");
    }

    public static bool IsAnswer(ReadOnlySpan<byte> line, Memory<double> constraints, ConditionWords? conditions)
    {
        // The first exception of a process takes longer than a small run.
        if (line.IsEmpty)
        {
            return false;
        }

        try
        {
            Read(line, constraints, conditions);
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
