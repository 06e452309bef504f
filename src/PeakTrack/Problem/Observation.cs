namespace PeakTrack;

/// <summary>A measurement that was not asked for: a row of earlier data, or something seen beside the run.</summary>
/// <param name="Point">The variables' values, in the order of the search space.</param>
/// <param name="Value">The objective's value there. NaN and the infinities mark a failed evaluation.</param>
public sealed record Observation(IReadOnlyList<double> Point, double Value)
{
    /// <inheritdoc cref="Evaluation.Sigma"/>
    public double Sigma { get; init; }

    /// <summary>The constraints' values: the point is feasible when all are at most 0. A failed evaluation needs none.</summary>
    public ReadOnlyMemory<double> Constraints { get; init; }

    /// <summary>The conditions under which it was measured; NaN for a missing reading. If empty, all are missing.</summary>
    public ReadOnlyMemory<double> Context { get; init; }

    /// <summary>When it was measured, in seconds on the caller's clock.</summary>
    public double? Time { get; init; }

    /// <inheritdoc cref="Evaluation.Readings"/>
    public IReadOnlyDictionary<string, double> Readings { get => field ?? NamedReadings.None; init; }

    /// <summary>Whether point, value, sigma, constraints, conditions, time and readings are all equal.</summary>
    public bool Equals(Observation? other) =>
        other is not null && Value.Equals(other.Value) && Sigma.Equals(other.Sigma) && Time == other.Time
        && Point.SequenceEqual(other.Point) && Constraints.Span.SequenceEqual(other.Constraints.Span)
        && Context.Span.SequenceEqual(other.Context.Span) && NamedReadings.AreEqual(Readings, other.Readings);

    /// <inheritdoc/>
    public override int GetHashCode() => Point.Aggregate(HashCode.Combine(Value, Time), HashCode.Combine);

    /// <inheritdoc cref="Evaluation.ToString"/>
    public override string ToString() => new Evaluation(Value)
    {
        Sigma = Sigma,
        AppliedPoint = Point.ToArray(),
        Constraints = Constraints,
        Context = Context,
        Time = Time,
        Readings = Readings,
    }.ToString();

    /// <summary>Why it does not fit a run, as the end of a sentence; null if it does. It may be out of bounds.</summary>
    internal string? Flaw(SearchSpace space, int constraints)
    {
        NamedReadings.Check(Readings);
        if (Constraints.Length != constraints && double.IsFinite(Value))
        {
            return $"has {Plural.Of(Constraints.Length, "constraint")}, but the run has {constraints}";
        }

        if (Evaluation.IsBadSigma(Sigma, Value))
        {
            return $"needs a finite sigma of at least 0, but has {Text.Of(Sigma)}";
        }

        return Time is { } time && !double.IsFinite(time)
            ? $"needs a finite time, but has {Text.Of(time)}"
            : space.Flaw(Point as double[] ?? [.. Point]);
    }
}
