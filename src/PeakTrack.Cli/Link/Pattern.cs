using System.Text;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>A regular expression of <c>--read</c>, whose group is a number in a program's log.</summary>
internal sealed partial class Pattern
{
    /// <summary>Ends a pattern that backtracks without end. A sound one needs milliseconds for a stretch of the log.</summary>
    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(30);

    private readonly Regex _regex;

    /// <exception cref="InputException">It is no regular expression, or has no group.</exception>
    public Pattern(string text)
    {
        Name = $"--read {Text.Quote(text)}";
        try
        {
            _regex = new Regex(text, RegexOptions.Multiline | RegexOptions.CultureInvariant, LongestSearch);
        }
        catch (RegexParseException failure)
        {
            string cause = Text.NameOf(failure.Error).Replace('-', ' ');
            throw new InputException($"{Name} is not a regular expression: {cause} at character {failure.Offset}.", failure);
        }

        if (_regex.GetGroupNumbers().Length < 2)
        {
            throw new InputException($@"{Name} has no group. Put parentheses around the number, as in 'gain = (\S+)'.");
        }
    }

    public string Name { get; }

    /// <summary>The group of the last match, or null if there is none.</summary>
    /// <exception cref="FormatException">The search takes too long.</exception>
    public Finding? FindLast(string log)
    {
        Match? last = null;
        try
        {
            for (Match match = _regex.Match(log); match.Success; match = match.NextMatch())
            {
                last = match;
            }
        }
        catch (RegexMatchTimeoutException failure)
        {
            throw new FormatException(
                $"printed a log that {Name} could not search within {Text.Of(LongestSearch.TotalSeconds)} s. Simplify it.",
                failure);
        }

        if (last is null)
        {
            return null;
        }

        // Each side of an alternative may have its own group.
        if (last.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is not { } number)
        {
            return new Finding("", "");
        }

        int end = number.Index + number.Length;
        return new Finding(number.Value.Trim(), end == last.Index + last.Length ? RestOfNumber().Match(log, end).Value : "");
    }

    [GeneratedRegex(@"\G(?<=[0-9.])[0-9]*(\.[0-9]+)?([eEdD][-+]?[0-9]+)?")]
    private static partial Regex RestOfNumber();

    /// <param name="Word">What the group took.</param>
    /// <param name="LeftOut">Digits or an exponent right behind the match: [0-9.]+ would take 1.5e-9 for 1.5.</param>
    internal sealed record Finding(string Word, string LeftOut)
    {
        /// <summary>Why it gives no number, or null if it gives one.</summary>
        public string? Flaw(out double number)
        {
            if (!PrintedNumber.TryRead(Encoding.UTF8.GetBytes(Word), out number))
            {
                return $"takes {Text.Quote(Word)}, which is not a number";
            }

            return LeftOut.Length == 0 ? null : $"takes only {Text.Quote(Word)} of the number {Text.Quote(Word + LeftOut)}";
        }
    }
}
