namespace PeakTrack;

/// <summary>A point that the tracker wants evaluated.</summary>
public sealed class Trial
{
    private readonly SearchSpace _space;

    internal Trial(long id, double[] point, bool isProbe, SearchSpace space) =>
        (Id, Point, IsProbe, _space) = (id, point, isProbe, space);

    /// <summary>The trial's number in its run, from 1.</summary>
    public long Id { get; }

    /// <summary>The variables' values, in the order of the search space. The array is the caller's own copy.</summary>
    public double[] Point { get; }

    /// <summary>In a live run, whether it is an experiment, and not the best known setting. False in any other run.</summary>
    public bool IsProbe { get; }

    /// <summary>Gets a variable's value by its name. For a choice, that is the index of a name.</summary>
    /// <exception cref="InputException">No variable has that name.</exception>
    public double this[string variable] => Point[_space.IndexOf(variable)];

    /// <summary>Gets the name that is chosen for a choice.</summary>
    /// <exception cref="InputException">No choice has that name.</exception>
    public string GetChoice(string variable) => _space.ChoiceIn(Point, variable);

    /// <inheritdoc/>
    public override string ToString() => $"{(IsProbe ? "Probe" : "Trial")} {Text.Of(Id)} at ({_space.Describe(Point)})";
}
