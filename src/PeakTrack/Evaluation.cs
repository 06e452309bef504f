namespace PeakTrack;

/// <summary>The objective's answer for one point. A plain <see cref="double"/> converts to it.</summary>
/// <param name="Value">The objective's value. NaN and the infinities mark a failed evaluation.</param>
public readonly record struct Evaluation(double Value)
{
    /// <summary>An evaluation that gave no value.</summary>
    public static Evaluation Failed => new(double.NaN);

    /// <summary>The constraints' values: the point is feasible when all are at most 0. NaN fails the evaluation.</summary>
    public ReadOnlyMemory<double> Constraints { get; init; }

    /// <summary>Whether the function is known to have changed just before this evaluation.</summary>
    public bool Changed { get; init; }

    /// <summary>The sum of the constraints' positive parts.</summary>
    internal double Violation
    {
        get
        {
            double sum = 0;
            foreach (double constraint in Constraints.Span)
            {
                sum += Math.Max(constraint, 0);
            }

            return sum;
        }
    }

    /// <summary>An answer that is only a value.</summary>
    public static implicit operator Evaluation(double value) => new(value);
}
