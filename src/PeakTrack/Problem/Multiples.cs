using System.Globalization;

namespace PeakTrack.Problem;

/// <summary>The multiples of a step as it was typed in decimals, so that three times 0.1 is 0.3.</summary>
internal sealed class Multiples : ValueGrid
{
    /// <summary>Up to this many steps from 0, rounding stays far below a step.</summary>
    public const double Most = 1e12;

    /// <summary>Whole numbers and powers of ten up to these are exact as doubles, so their quotient rounds well.</summary>
    private const int LargestExactPower = 22;
    private const long LargestExactWhole = 1L << 53;

    private readonly long _digits;
    private readonly int _power;
    private readonly double _scale;

    public Multiples(double step)
    {
        string[] parts = Text.Of(step).Split('E'), halves = parts[0].Split('.');
        (Step, _digits) = (step, long.Parse(string.Concat(halves), CultureInfo.InvariantCulture));
        _power = (parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0)
            - (halves is [_, var decimals] ? decimals.Length : 0);
        _scale = double.Parse($"1e{Text.Of(Math.Abs(_power))}", CultureInfo.InvariantCulture);
    }

    public double Step { get; }

    public override double Times(double count)
    {
        Int128 digits = (Int128)count * _digits;
        if (Int128.Abs(digits) > LargestExactWhole || Math.Abs(_power) > LargestExactPower)
        {
            return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{_power}"), CultureInfo.InvariantCulture);
        }

        return _power < 0 ? (long)digits / _scale : (long)digits * _scale;
    }

    /// <summary>The number of steps in a value. It is whole if only rounding is in the way.</summary>
    public override double CountIn(double value)
    {
        double count = value / Step, whole = Math.Round(count);
        return Math.Abs(count - whole) <= 1e-9 + (1e-15 * Math.Abs(whole)) ? whole : count;
    }
}
