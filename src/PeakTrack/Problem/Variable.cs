using System.ComponentModel;
using System.Text;

namespace PeakTrack;

/// <summary>How a variable's range is searched.</summary>
public enum VariableKind
{
    /// <summary>Any number in the range.</summary>
    Real,

    /// <summary>Whole numbers only.</summary>
    Whole,

    /// <summary>Any number in the range, with equal attention to each decade.</summary>
    Log,

    /// <summary>Multiples of a step only. See <see cref="Variable.Stepped"/>.</summary>
    Stepped,

    /// <summary>A circle, on which the high bound is the low one again.</summary>
    Angle,

    /// <summary>One of some names, with no order implied. See <see cref="Variable.Choice"/>.</summary>
    Choice,

    /// <summary>One of some numbers, in their order. See <see cref="Variable.Level"/>.</summary>
    Level,
}

/// <summary>One input of the objective, with its bounds. Equal bounds fix it.</summary>
[TypeConverter(typeof(VariableConverter))]
public sealed partial record Variable
{
    /// <summary>Beyond this, doubles skip whole numbers.</summary>
    private const double LargestWhole = 9e15;

    private readonly ValueGrid? _grid;

    /// <summary>The number of steps in the low bound.</summary>
    private readonly double _first;

    /// <summary>Makes a variable that ranges from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    /// <exception cref="InputException">The name is empty, or the bounds are reversed, not finite or not of the kind.</exception>
    public Variable(string name, double low, double high, VariableKind kind = VariableKind.Real)
        : this(name, low, high, kind, step: null, choices: [])
    {
    }

    private Variable(
        string name, double low, double high, VariableKind kind, double? step, string[] choices, double[]? levels = null)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new InputException($"A variable needs a name, but the one from {Text.Of(low)} to {Text.Of(high)} has none.");
        }

        string? need = kind switch
        {
            _ when !double.IsFinite(low) || !double.IsFinite(high) => "finite bounds",
            _ when low > high => "its low bound first",
            _ when !double.IsFinite(high - low) => "a range that fits in a double",
            VariableKind.Whole when !IsWhole(low) || !IsWhole(high) => "whole bounds within ±9e15",
            VariableKind.Log when low <= 0 => "bounds above 0 for a log scale",
            VariableKind.Stepped when step is null => "a step, which Variable.Stepped takes",
            VariableKind.Choice when choices.Length == 0 => "names, which Variable.Choice takes",
            VariableKind.Level when levels is null => "levels, which Variable.Level takes",
            _ when !Enum.IsDefined(kind) => $"a known kind in place of {kind}",
            _ => null,
        };
        if (need is not null)
        {
            throw new InputException($"Variable {Text.Quote(name)} needs {need}, but has {Text.Of(low)}:{Text.Of(high)}.");
        }

        (Name, Low, High, Kind, Choices) = (name, low, high, kind, Array.AsReadOnly(choices));
        (Levels, _grid) = (Array.AsReadOnly(levels ?? []), levels is [_, _, ..] ? new LevelGrid(levels) : null);
        if (step is { } size)
        {
            _grid = CheckStep(size);
            _first = Math.Ceiling(_grid.CountIn(low));
            Low = _grid.Has(low) ? low : _grid.Times(_first);
            High = _grid.Has(high) ? high : _grid.Times(Math.Floor(high / size));
        }
    }

    /// <summary>The name in results.</summary>
    public string Name { get; }

    /// <summary>The lowest value.</summary>
    public double Low { get; }

    /// <summary>The highest value. An angle stays below it.</summary>
    public double High { get; }

    /// <summary>How the range is searched.</summary>
    public VariableKind Kind { get; }

    /// <summary>Whether the variable has only one value.</summary>
    public bool IsFixed => Low == High;

    /// <summary>The step that it was given, or 0.</summary>
    public double Step => (_grid as Multiples)?.Step ?? 0;

    /// <summary>The names of a choice; otherwise empty. In a point, a choice's value is an index into them.</summary>
    public IReadOnlyList<string> Choices { get; }

    /// <summary>The numbers of a <see cref="Level"/> variable, lowest first; otherwise empty.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>Makes a variable that is one of some numbers, such as parts in stock. A point holds the number itself.</summary>
    /// <exception cref="InputException">There is no number, or one is repeated or not finite.</exception>
    public static Variable Level(string name, params IEnumerable<double> levels)
    {
        double[] sorted = [.. (levels ?? throw new ArgumentNullException(nameof(levels))).Order()];
        string subject = $"Variable {Text.Quote(name ?? "")}";
        for (int i = 0; i < sorted.Length; i++)
        {
            if (!double.IsFinite(sorted[i]))
            {
                throw new InputException($"{subject} needs finite levels, but has {Text.Of(sorted[i])}.");
            }

            if (i > 0 && sorted[i] == sorted[i - 1])
            {
                throw new InputException($"{subject} has the level {Text.Of(sorted[i])} twice.");
            }
        }

        return sorted.Length > 0
            ? new(name!, sorted[0], sorted[^1], VariableKind.Level, step: null, [], sorted)
            : throw new InputException($"{subject} needs at least one level, but has none.");
    }

    /// <summary>Makes a variable that takes the multiples of a step within the bounds, as decimals such as 0.3.</summary>
    /// <exception cref="InputException">The bounds or the step are not sound, or no multiple lies within the bounds.</exception>
    public static Variable Stepped(string name, double low, double high, double step) =>
        new(name, low, high, VariableKind.Stepped, step, []);

    /// <summary>Makes a variable whose range is a full turn, such as 0 to 360, perhaps in steps.</summary>
    /// <exception cref="InputException">The bounds are not sound, or no multiples of the step.</exception>
    public static Variable Angle(string name, double low, double high, double? step = null) =>
        new(name, low, high, VariableKind.Angle, step, []);

    /// <summary>Makes a choice among names. In a point, its value is the index of a name.</summary>
    /// <exception cref="InputException">There is no name, or one is empty or repeated, or holds a space or a comma.</exception>
    public static Variable Choice(string name, params IEnumerable<string> choices)
    {
        string[] names = [.. choices ?? throw new ArgumentNullException(nameof(choices))];
        string subject = $"The choice {Text.Quote(name ?? "")}";
        HashSet<string> seen = [];
        foreach (string choice in names)
        {
            if (string.IsNullOrEmpty(choice))
            {
                throw new InputException($"{subject} has an empty name.");
            }

            if (choice.EnumerateRunes().Any(BreaksName))
            {
                throw new InputException($"{subject} has the name {Text.Quote(choice)}, but a name is sent as one word: "
                    + "it cannot hold a space, a comma or a control character.");
            }

            if (!seen.Add(choice))
            {
                throw new InputException($"{subject} has the name {Text.Quote(choice)} twice.");
            }
        }

        return names.Length > 0
            ? new(name!, 0, names.Length - 1, VariableKind.Choice, step: null, names)
            : throw new InputException($"{subject} needs at least one name, but has none.");
    }

    /// <summary>Whether name, kind, bounds, step, choices and levels are all equal.</summary>
    public bool Equals(Variable? other) => other is not null
        && (Name, Low, High, Kind, Step) == (other.Name, other.Low, other.High, other.Kind, other.Step)
        && Choices.SequenceEqual(other.Choices) && Levels.SequenceEqual(other.Levels);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, Low, High, Kind, Step);

    /// <inheritdoc/>
    public override string ToString()
    {
        string more = Choices.Count > 0 ? $", Choices = {string.Join(',', Choices)}" : Step > 0 ? $", Step = {Step}" : "";
        more += Levels.Count > 0 ? $", Levels = {string.Join(',', Levels.Select(Text.Of))}" : "";
        return $"Variable {{ Name = {Name}, Low = {Low}, High = {High}, Kind = {Kind}, IsFixed = {IsFixed}{more} }}";
    }

    private static bool BreaksName(Rune letter) =>
        Rune.IsWhiteSpace(letter) || Rune.IsControl(letter) || letter.Value == ',' || letter == Rune.ReplacementChar;

    private static bool IsWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= LargestWhole;

    private Multiples CheckStep(double step)
    {
        Multiples? multiples = step > 0 && double.IsFinite(step) ? new Multiples(step) : null;
        string? need = multiples switch
        {
            null => "a finite step above 0",
            _ when Math.Max(-Low, High) / step > Multiples.Most => "bounds within 1e12 steps of 0",
            _ when Kind == VariableKind.Angle && !(multiples.Has(Low) && multiples.Has(High)) => "bounds that its step divides",
            _ when Math.Ceiling(multiples.CountIn(Low)) > multiples.CountIn(High) => "a multiple of its step within its bounds",
            _ => null,
        };
        return need is null ? multiples! : throw new InputException(
            $"Variable {Text.Quote(Name)} needs {need}, but has {Text.Of(Low)}:{Text.Of(High)} and the step {Text.Of(step)}.");
    }
}
