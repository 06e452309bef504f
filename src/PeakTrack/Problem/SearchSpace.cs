namespace PeakTrack;

/// <summary>The objective's variables, in the order in which it receives them.</summary>
public sealed class SearchSpace
{
    /// <summary>Makes a space of the given variables.</summary>
    /// <exception cref="InputException">There are none or too many, or two share a name.</exception>
    public SearchSpace(params IEnumerable<Variable> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        Variables = [.. variables];
        CheckCount(Variables.Count);
        HashSet<string> names = [];
        foreach (Variable variable in Variables)
        {
            ArgumentNullException.ThrowIfNull(variable, nameof(variables));
            if (!names.Add(variable.Name))
            {
                throw new InputException($"Two variables are named {Text.Quote(variable.Name)}.");
            }
        }
    }

    private SearchSpace(IReadOnlyList<Variable> variables, IRegion? region) => (Variables, Region) = (variables, region);

    /// <summary>The most variables that a space can have.</summary>
    public static int MaxVariables => 1000;

    /// <summary>The variables.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The number of variables, fixed ones included.</summary>
    public int Dimension => Variables.Count;

    /// <summary>What the rules of a run leave of the space; null without rules.</summary>
    internal IRegion? Region { get; }

    private Dictionary<string, int> Places => field ??= Variables.Index().ToDictionary(v => v.Item.Name, v => v.Index);

    /// <summary>Makes a space of real variables x0, x1, ... that all have the same bounds.</summary>
    public static SearchSpace Cube(int dimension, double low, double high)
    {
        CheckCount(dimension);
        return new(Enumerable.Range(0, dimension).Select(i => new Variable($"x{i}", low, high)));
    }

    /// <summary>Gets a variable's place in every point.</summary>
    /// <exception cref="InputException">No variable has that name.</exception>
    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Places.TryGetValue(name, out int place) ? place : throw Names.Unknown("variable", name, Places.Keys);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join("; ", Variables.Select(variable => $"{Text.Printable(variable.Name)}: {Takes(variable)}"));

    /// <summary>The name that a point has for a choice.</summary>
    internal string ChoiceIn(IReadOnlyList<double> point, string name)
    {
        int place = IndexOf(name);
        return Variables[place].Kind == VariableKind.Choice
            ? Variables[place].Format(point[place])
            : throw new InputException($"The variable {Text.Quote(name)} is no choice: it takes {Variables[place].Takes}.");
    }

    internal SearchSpace Within(IRegion? region) => region == Region ? this : new(Variables, region);

    /// <summary>Whether a variable is searched: it is not fixed, and does not follow from the others.</summary>
    internal bool IsFree(int variable) => !Variables[variable].IsFixed && Region?.Determines(variable) != true;

    /// <summary>A point as "x=1, y=2", for messages.</summary>
    internal string Describe(IReadOnlyList<double> point) =>
        string.Join(", ", Variables.Select((variable, i) => $"{Text.Printable(variable.Name)}={variable.Format(point[i])}"));

    /// <summary>
    /// Whether each value suits its variable, and the point is <see cref="IRegion.IsNear"/> the rules. A point of another length
    /// is refused; <paramref name="what"/> names it.
    /// </summary>
    internal bool Contains(IReadOnlyList<double> point, string what)
    {
        if (point.Count != Dimension)
        {
            throw new InputException($"{what} needs {Dimension} values, one for each variable, but has {point.Count}.");
        }

        for (int v = 0; v < Dimension; v++)
        {
            if (!Variables[v].Allows(point[v]))
            {
                return false;
            }
        }

        return Region?.IsNear(TidyValues(point)) ?? true;
    }

    /// <summary>A copy of a point in which each value is <see cref="Variable.Tidy"/>, and which keeps the rules.</summary>
    internal double[] Tidy(IReadOnlyList<double> point) => Region?.Nearest(TidyValues(point)) ?? TidyValues(point);

    internal Optimum Tidy(Optimum optimum) => optimum with { Point = Tidy(optimum.Point) };

    /// <summary>What keeps these numbers from being a setting of the variables, bounds aside; null if nothing does.</summary>
    internal string? Flaw(ReadOnlySpan<double> point)
    {
        if (point.Length != Dimension)
        {
            return $"needs {Plural.Of(Dimension, "value")}, one for each variable, but has {point.Length}";
        }

        for (int v = 0; v < point.Length; v++)
        {
            if (Variables[v].Kind == VariableKind.Choice && !Variables[v].Allows(point[v]))
            {
                return $"has {Text.Of(point[v])} for {Text.Quote(Variables[v].Name)}, which takes {Variables[v].Takes}";
            }

            bool whole = Variables[v].Kind == VariableKind.Whole;
            if (whole ? !double.IsInteger(point[v]) : !double.IsFinite(point[v]))
            {
                string kind = whole ? "whole" : "finite";
                return $"has {Text.Of(point[v])} for {Text.Quote(Variables[v].Name)}, which takes a {kind} number";
            }
        }

        return null;
    }

    /// <summary>
    /// A setting that was read back from a device, moved into the bounds and the rules if it misses them only by a reading's
    /// error; else null. A variable with a step gets its nearest multiple, and one with levels the nearest level.
    /// </summary>
    internal double[]? Admit(ReadOnlySpan<double> applied)
    {
        const double ReadingError = 1e-3;
        double[] point = new double[Dimension];
        for (int v = 0; v < Dimension; v++)
        {
            Variable variable = Variables[v];
            point[v] = variable.Nearest(applied[v]);
            double scale = variable.IsFixed || variable.Kind == VariableKind.Log ? Math.Abs(point[v]) : variable.High - variable.Low;
            bool isInside = variable.Wraps || (applied[v] >= variable.Low && applied[v] <= variable.High);
            if (!isInside && Math.Abs(point[v] - applied[v]) > Math.Max(ReadingError * scale, variable.Step / 2))
            {
                return null;
            }
        }

        return Region?.IsNear(point) == false ? null : Region?.Nearest(point) ?? point;
    }

    /// <summary>Refuses a point that is not in the space; <paramref name="what"/> names it in the error.</summary>
    internal void CheckPoint(IReadOnlyList<double> point, string what)
    {
        if (!Within(region: null).Contains(point, what))
        {
            (Variable variable, double value) = Variables.Zip(point).First(pair => !pair.First.Allows(pair.Second));
            throw new InputException(
                $"{what} has {Text.Of(value)} for {Text.Quote(variable.Name)}, which takes {variable.Takes}.");
        }

        if (Region?.Breach(TidyValues(point)) is { } breach)
        {
            throw new InputException($"{what} {breach}.");
        }
    }

    private static string Takes(Variable variable) =>
        variable.Kind == VariableKind.Choice ? $"one of {string.Join(", ", variable.Choices)}" : variable.Takes;

    private double[] TidyValues(IReadOnlyList<double> point) => [.. Variables.Select((variable, v) => variable.Tidy(point[v]))];

    private static void CheckCount(int count)
    {
        if (count < 1 || count > MaxVariables)
        {
            throw new InputException($"A search space needs from 1 to {MaxVariables} variables, but has {Text.Of(count)}.");
        }
    }
}
