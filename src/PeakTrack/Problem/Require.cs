namespace PeakTrack.Problem;

/// <summary>Argument checks whose errors name the range and the value.</summary>
internal static class Require
{
    /// <returns>The value.</returns>
    public static long InRange(long value, long min, long max, string what)
    {
        if (value < min || value > max)
        {
            string range = max is long.MaxValue or int.MaxValue
                ? $"at least {Text.Of(min)}"
                : $"from {Text.Of(min)} to {Text.Of(max)}";
            throw new InputException($"{what} must be {range}, but is {Text.Of(value)}.");
        }

        return value;
    }
}
