namespace PeakTrack;

/// <summary>What a model expects of a quantity.</summary>
/// <param name="Value">The expected value.</param>
/// <param name="Uncertainty">Its standard deviation.</param>
public readonly record struct Expectation(double Value, double Uncertainty)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Text.Of(Value)} ± {Text.Of(Uncertainty)}";
}

/// <summary>What a model expects at a point.</summary>
public sealed class Forecast
{
    internal Forecast(Expectation objective, IReadOnlyList<Expectation> constraints, bool hasEvidence) =>
        (Value, Uncertainty, Constraints, HasEvidence) = (objective.Value, objective.Uncertainty, constraints, hasEvidence);

    /// <summary>The objective's expected value.</summary>
    public double Value { get; }

    /// <summary>Its standard deviation.</summary>
    public double Uncertainty { get; }

    /// <summary>The same for each constraint; NaN for one of which the model knows nothing.</summary>
    public IReadOnlyList<Expectation> Constraints { get; }

    /// <summary>Whether it rests on measurements under such conditions. If not, it is a guess.</summary>
    public bool HasEvidence { get; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string limits = Constraints.Count > 0 ? $", constraints ({string.Join(", ", Constraints)})" : "";
        return $"{new Expectation(Value, Uncertainty)}{limits}{(HasEvidence ? "" : ", without evidence")}";
    }
}
