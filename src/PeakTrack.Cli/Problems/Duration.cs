using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads a length of time: seconds, or numbers with units, as in 30s, 5 min and 1h30m.</summary>
internal static partial class Duration
{
    public static TimeSpan Read(string text, string what)
    {
        Match match = Parts().Match(text.Trim());
        double seconds = 0;
        foreach ((Capture number, Capture unit) in match.Groups["number"].Captures.Zip(match.Groups["unit"].Captures))
        {
            seconds += Text.ToNumber(number.Value, what) * (SecondsIn(unit.Value) ?? throw Unreadable(text, what));
        }

        if (!match.Success)
        {
            bool isPlain = text.All("0123456789+-.,eE ".Contains);
            seconds = isPlain ? Text.ToNumber(text, what) : throw Unreadable(text, what);
        }

        return seconds is >= 0.001 and <= 1e9
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException($"{what} must be from 0.001 to 1e9 seconds, but is {Text.Quote(text)}.");
    }

    private static double? SecondsIn(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };

    private static InputException Unreadable(string text, string what) =>
        new($"{what} must be seconds, or a time such as 500ms, 30s, 5m, 1h30m or 2d, but is {Text.Quote(text)}.");

    [GeneratedRegex(@"^(?:(?<number>[0-9.,]+)\s*(?<unit>[a-zA-Z]+)\s*)+$")]
    private static partial Regex Parts();
}
