using System.Globalization;

namespace PeakTrack;

// The values that a variable takes, and their text.
public sealed partial record Variable
{
    /// <summary>A value within this share of a step from a multiple is that multiple, rounded on its way here.</summary>
    private const double RoundedStep = 1e-3;

    private const int LongestList = 200;

    /// <summary>How many values it has; 0 if it is continuous.</summary>
    internal double Count
    {
        get
        {
            if (_grid is null)
            {
                return Kind is VariableKind.Whole or VariableKind.Choice ? High - Low + 1 : 0;
            }

            return Math.Round(Position(High)) + (Wraps ? 0 : 1);
        }
    }

    internal bool Wraps => Kind == VariableKind.Angle && !IsFixed;

    /// <summary>What it takes, as the end of a sentence.</summary>
    internal string Takes => Kind switch
    {
        VariableKind.Choice => $"the index of a name, from 0 to {Text.Of(High)}",
        VariableKind.Level => $"one of {Text.Shorten(string.Join(", ", Levels.Select(Text.Of)), LongestList)}",
        VariableKind.Whole => $"a whole number from {Text.Of(Low)} to {Text.Of(High)}",
        _ => $"{(Step > 0 ? $"a multiple of {Format(Step)}" : "a number")} from {Format(Low)} to {Format(High)}",
    };

    /// <summary>The number of steps from the low bound to a value.</summary>
    internal double Position(double value) => _grid is null ? value - Low : _grid.CountIn(value) - _first;

    /// <summary>The value at a whole <see cref="Position"/>, or the nearest that there is. An angle goes round.</summary>
    internal double ValueAt(double position)
    {
        double count = Count;
        position = Wraps ? position - (count * Math.Floor(position / count)) : position;
        if (position <= 0)
        {
            return Low;
        }

        if (position >= count - 1 && !Wraps)
        {
            return High;
        }

        return _grid?.Times(_first + position) ?? Low + position;
    }

    /// <summary>The same setting as a trial would have it: an angle within its turn, and a multiple without rounding.</summary>
    internal double Tidy(double value)
    {
        if (_grid is not null && Math.Round(Position(value)) is var whole
            && _grid.Miss(value) <= RoundedStep && (Wraps || (whole >= 0 && whole < Count)))
        {
            return ValueAt(whole);
        }

        if (!Wraps || (value >= Low && value < High))
        {
            return value;
        }

        double rest = (value - Low) % (High - Low), turned = Low + (rest < 0 ? rest + (High - Low) : rest);
        return turned >= High ? Low : turned;
    }

    /// <summary>The value that it takes nearest to this one.</summary>
    internal double Nearest(double value) =>
        Count == 0 ? Math.Clamp(Tidy(value), Low, High) : ValueAt(Math.Round(Position(Tidy(value))));

    /// <summary>The difference of two values; for an angle, the short way round.</summary>
    internal double Gap(double from, double to) => Wraps ? Math.IEEERemainder(to - from, High - Low) : to - from;

    /// <summary>Whether it takes this value, once that is tidied.</summary>
    internal bool Allows(double value)
    {
        value = Tidy(value);
        return value >= Low && value <= High
            && (_grid?.Has(value) ?? (Kind is not (VariableKind.Whole or VariableKind.Choice) || IsWhole(value)));
    }

    /// <summary>A value as text that reads back exactly. Whole numbers and everyday multiples never get an exponent.</summary>
    internal string Format(double value) => Kind switch
    {
        VariableKind.Choice when Allows(value) => Choices[(int)value],
        VariableKind.Whole => Text.Of((long)value),
        _ when Step > 0 && Math.Abs(value) is >= 1e-9 and < 1e-3 =>
            decimal.Parse(Text.Of(value), NumberStyles.Float, CultureInfo.InvariantCulture)
                .ToString(CultureInfo.InvariantCulture),
        _ => Text.Of(value),
    };
}
