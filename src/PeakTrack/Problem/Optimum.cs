namespace PeakTrack;

/// <summary>A point and its latest known value, in the user's units.</summary>
/// <param name="Id">
/// Stays with an optimum while it moves. It is null only for a best point that lies on no settled optimum.
/// </param>
/// <param name="Point">The variables' values, in the order of the search space.</param>
/// <param name="Value">The objective's value there.</param>
public sealed record Optimum(int? Id, IReadOnlyList<double> Point, double Value)
{
    /// <summary>The standard deviation of a value that a model predicts; null for a measured value.</summary>
    public double? Uncertainty { get; init; }

    /// <summary>
    /// In <see cref="TrackerResult.BestMeasured"/>, the id of the trial that measured it; null for an observation.
    /// </summary>
    public long? Evaluation { get; init; }

    /// <summary>In <see cref="TrackerResult.BestMeasured"/>, the time that was told with it, if any.</summary>
    public double? Time { get; init; }

    /// <summary>Whether the value is a model's prediction rather than a measurement.</summary>
    public bool IsPredicted => Uncertainty is not null;

    /// <summary>The variables, once a tracker has handed it out.</summary>
    internal SearchSpace? Space { get; init; }

    private SearchSpace NamedSpace => Space ?? throw new InvalidOperationException(
        "Only an optimum that comes from a tracker knows its variables' names. Use SearchSpace.IndexOf.");

    /// <inheritdoc cref="Trial.this[string]"/>
    /// <exception cref="InvalidOperationException">The optimum does not come from a tracker.</exception>
    public double this[string variable] => Point[NamedSpace.IndexOf(variable)];

    /// <inheritdoc cref="Trial.GetChoice"/>
    /// <exception cref="InvalidOperationException">The optimum does not come from a tracker.</exception>
    public string GetChoice(string variable) => NamedSpace.ChoiceIn(Point, variable);

    /// <summary>Whether id, coordinates, value and uncertainty are all equal.</summary>
    public bool Equals(Optimum? other) =>
        other is not null && Id == other.Id && Value.Equals(other.Value) && Uncertainty.Equals(other.Uncertainty)
        && Point.SequenceEqual(other.Point);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Id, Value);

    /// <inheritdoc/>
    public override string ToString()
    {
        string doubt = Uncertainty is { } deviation ? $" ± {Text.Of(deviation)} predicted" : "";
        string place = Space?.Dimension == Point.Count ? $"({Space.Describe(Point)})" : Text.OfList([.. Point]);
        return $"{(Id is { } id ? $"#{id} " : "")}{Text.Of(Value)}{doubt} at {place}";
    }
}
