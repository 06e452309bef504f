using System.Text;
using System.Text.RegularExpressions;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Link;

/// <summary>A regular expression of <c>--read</c>, whose group is a number in a program's log.</summary>
internal sealed partial class Pattern
{
    /// <summary>Ends a pattern that backtracks without end. A sound one needs milliseconds for a stretch of the log.</summary>
    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(30);

    /// <summary>So that the evaluation's own timeout comes first.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(200);

    private readonly Regex _regex;
    private readonly int[] _groups;

    /// <param name="text">The expression.</param>
    /// <param name="timeout">An evaluation's time limit, beyond which a search is of no use.</param>
    /// <exception cref="InputException">It is no regular expression, or has no group.</exception>
    public Pattern(string text, TimeSpan? timeout = null)
    {
        TimeSpan longest = timeout > TimeSpan.Zero && timeout < LongestSearch ? timeout.Value + Slack : LongestSearch;
        Name = $"--read {Text.Quote(text)}";
        try
        {
            _regex = new Regex(text, RegexOptions.Multiline | RegexOptions.CultureInvariant, longest);
        }
        catch (RegexParseException failure)
        {
            string cause = Text.NameOf(failure.Error).Replace('-', ' ');
            throw new InputException($"{Name} is not a regular expression: {cause} at character {failure.Offset}.", failure);
        }

        _groups = [.. GroupsAsWritten(text).Union(_regex.GetGroupNumbers()).Where(number => number > 0)];
        if (_regex.GetGroupNumbers().Length < 2)
        {
            throw new InputException($@"{Name} has no group. Put parentheses around the number, as in 'gain = (\S+)'.");
        }
    }

    public string Name { get; }

    /// <summary>The group of the last match, or null if there is none.</summary>
    /// <exception cref="FormatException">The search takes too long.</exception>
    public Finding? FindLast(string log, CancellationToken abandoned = default)
    {
        Match? last = null;
        try
        {
            for (Match match = _regex.Match(log); match.Success; match = match.NextMatch())
            {
                abandoned.ThrowIfCancellationRequested();
                last = match;
            }
        }
        catch (RegexMatchTimeoutException failure)
        {
            throw new FormatException(
                $"printed a log that {Name} could not search within {Text.Of(failure.MatchTimeout.TotalSeconds)} s. Simplify it.",
                failure);
        }

        if (last is null)
        {
            return null;
        }

        // Each side of an alternative may have its own group.
        if (_groups.Select(group => last.Groups[group]).FirstOrDefault(group => group.Success) is not { } number)
        {
            return new Finding("", "");
        }

        int end = number.Index + number.Length;
        return new Finding(number.Value.Trim(), end == last.Index + last.Length ? RestOfNumber().Match(log, end).Value : "");
    }

    [GeneratedRegex(@"\G(?<=[0-9.])[0-9]*(\.[0-9]+)?([eEdD][-+]?[0-9]+)?")]
    private static partial Regex RestOfNumber();

    /// <summary>The start of a group, or something in which a parenthesis starts none: an escape, a class or a comment.</summary>
    [GeneratedRegex(@"\\.|\[\^?\]?(\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?[<'](?<name>\w+)|\((?!\?)")]
    private static partial Regex Opening();

    /// <summary>.NET numbers the groups with names after all others.</summary>
    private IEnumerable<int> GroupsAsWritten(string text)
    {
        int unnamed = 0;
        foreach (Match opening in Opening().Matches(text))
        {
            if (opening.Groups["name"] is { Success: true } name)
            {
                yield return _regex.GroupNumberFromName(name.Value);
            }
            else if (opening.Value == "(")
            {
                yield return ++unnamed;
            }
        }
    }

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
