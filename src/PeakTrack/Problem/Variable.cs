namespace PeakTrack;

/// <summary>How a variable's range is searched.</summary>
public enum VariableKind
{
    /// <summary>Any number in the range.</summary>
    Real,

    /// <summary>Whole numbers only.</summary>
    Whole,

    /// <summary>Any number in the range, with equal attention to each decade.</summary>
    Log,
}

/// <summary>One input of the objective, with its bounds. Equal bounds fix it.</summary>
public sealed record Variable
{
    /// <summary>Beyond this, doubles skip whole numbers.</summary>
    private const double LargestWhole = 9e15;

    /// <summary>Makes a variable that ranges from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    /// <exception cref="InputException">The name is empty, or the bounds are reversed, not finite or not of the kind.</exception>
    public Variable(string name, double low, double high, VariableKind kind = VariableKind.Real)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new InputException($"A variable needs a name, but the one from {Text.Of(low)} to {Text.Of(high)} has none.");
        }

        string? need = kind switch
        {
            _ when !double.IsFinite(low) || !double.IsFinite(high) => "finite bounds",
            _ when low > high => "its low bound first",
            _ when !double.IsFinite(high - low) => "a range that fits in a double",
            VariableKind.Whole when !IsWhole(low) || !IsWhole(high) => "whole bounds within ±9e15",
            VariableKind.Log when low <= 0 => "bounds above 0 for a log scale",
            _ when !Enum.IsDefined(kind) => $"a known kind in place of {kind}",
            _ => null,
        };
        if (need is not null)
        {
            throw new InputException($"Variable {Text.Quote(name)} needs {need}, but has {Text.Of(low)}:{Text.Of(high)}.");
        }

        (Name, Low, High, Kind) = (name, low, high, kind);
    }

    /// <summary>The name in results.</summary>
    public string Name { get; }

    /// <summary>The lowest value.</summary>
    public double Low { get; }

    /// <summary>The highest value.</summary>
    public double High { get; }

    /// <summary>How the range is searched.</summary>
    public VariableKind Kind { get; }

    /// <summary>Whether the variable has only one value.</summary>
    public bool IsFixed => Low == High;

    /// <summary>A value as text that reads back exactly. A whole number never gets an exponent.</summary>
    internal string Format(double value) => Kind == VariableKind.Whole ? Text.Of((long)value) : Text.Of(value);

    internal bool Allows(double value) => value >= Low && value <= High && (Kind != VariableKind.Whole || IsWhole(value));

    private static bool IsWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= LargestWhole;
}
