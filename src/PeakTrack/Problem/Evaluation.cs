namespace PeakTrack;

/// <summary>The objective's answer for one point. A plain <see cref="double"/> converts to it.</summary>
/// <param name="Value">The objective's value. NaN and the infinities mark a failed evaluation.</param>
public readonly record struct Evaluation(double Value)
{
    /// <summary>An evaluation that gave no value.</summary>
    public static Evaluation Failed => new(double.NaN);

    /// <summary>The value's standard error, in its own unit. 0 and NaN say that it is not known.</summary>
    public double Sigma { get; init; }

    /// <summary>The constraints' values: the point is feasible when all are at most 0. NaN fails the evaluation.</summary>
    public ReadOnlyMemory<double> Constraints { get; init; }

    /// <summary>The conditions under which it was measured; NaN for a missing reading. If empty, they are the ask's.</summary>
    public ReadOnlyMemory<double> Context { get; init; }

    /// <summary>Whether the function is known to have changed just before this evaluation.</summary>
    public bool Changed { get; init; }

    /// <summary>When it was measured, in seconds on the caller's clock. Without times, an evaluation is one tick.</summary>
    public double? Time { get; init; }

    /// <summary>The setting that was really applied, if it differs from the trial's; otherwise empty.</summary>
    public ReadOnlyMemory<double> AppliedPoint { get; init; }

    /// <summary>Further numbers by name, such as a sensor's. They are only recorded, exported and drawn.</summary>
    public IReadOnlyDictionary<string, double> Readings { get => field ?? NamedReadings.None; init; }

    /// <summary>An answer that is only a value.</summary>
    public static implicit operator Evaluation(double value) => new(value);

    /// <summary>Whether a standard error cannot be one. That of a failed evaluation does not matter.</summary>
    internal static bool IsBadSigma(double sigma, double value) =>
        sigma is < 0 or double.PositiveInfinity && double.IsFinite(value);

    /// <summary>The value, and whatever else is set.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Sigma > 0 ? $"{Text.Of(Value)} ± {Text.Of(Sigma)}" : Text.Of(Value),
            AppliedPoint.IsEmpty ? null : $"at {Text.OfList(AppliedPoint.Span)}",
            Constraints.IsEmpty ? null : $"constraints {Text.OfList(Constraints.Span)}",
            Context.IsEmpty ? null : $"context {Text.OfList(Context.Span)}",
            Time is { } time ? $"time {Text.Of(time)}" : null,
            Changed ? "after a change" : null,
            .. Readings.Select(reading => $"{Text.Printable(reading.Key)}={Text.Of(reading.Value)}"),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>Refuses an answer that does not fit the run.</summary>
    internal void Check(SearchSpace space, int constraints)
    {
        if (Constraints.Length != constraints && double.IsFinite(Value))
        {
            throw new InputException($"The run has {constraints} constraints, but {Constraints.Length} were told.");
        }

        if (IsBadSigma(Sigma, Value))
        {
            throw new InputException($"The sigma must be finite and at least 0, but is {Text.Of(Sigma)}.");
        }

        NamedReadings.Check(Readings);
        if (Time is { } time && !double.IsFinite(time))
        {
            throw new InputException($"The time must be finite, but is {Text.Of(time)}.");
        }

        if (!AppliedPoint.IsEmpty && space.Flaw(AppliedPoint.Span) is { } flaw)
        {
            throw new InputException($"The applied point {flaw}.");
        }
    }
}
