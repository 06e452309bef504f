namespace PeakTrack.Problem;

/// <summary>The values of a variable that moves in steps, numbered in their order.</summary>
internal abstract class ValueGrid
{
    /// <summary>The value with that whole number.</summary>
    public abstract double Times(double count);

    /// <summary>The number of a value, with a fraction if it lies between two.</summary>
    public abstract double CountIn(double value);

    public bool Has(double value) => double.IsInteger(CountIn(value));

    /// <summary>How far a value is from the nearest, in steps.</summary>
    public virtual double Miss(double value) => Math.Abs(CountIn(value) - Math.Round(CountIn(value)));
}
