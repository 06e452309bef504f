namespace PeakTrack.Engine;

/// <summary>A condition as flags, files and journals spell it: <c>load=0:1</c>, <c>wind=1:30:log</c> or <c>fuel=gas,oil</c>.</summary>
internal static class ContextText
{
    private static readonly (string Name, VariableKind Kind)[] Kinds =
        [("real", VariableKind.Real), ("log", VariableKind.Log), ("wrap", VariableKind.Angle)];

    public static Variable Read(GivenText given)
    {
        string[] sides = given.Content.Split('=', StringSplitOptions.TrimEntries);
        return (sides[0], sides is [not "", var range] ? range.Split(':') : []) switch
        {
            (var name, [var names]) when names.Contains(',', StringComparison.Ordinal) =>
                Variable.Choice(name, names.Split(',', StringSplitOptions.TrimEntries)),
            (var name, [var low, var high]) => Ranged(name, low, high, "real"),
            (var name, [var low, var high, var kind]) => Ranged(name, low, high, kind),
            _ => throw new InputException($"{given.What} needs NAME=LOW:HIGH, perhaps with :log or :wrap behind it, "
                + $"or NAME=FIRST,SECOND,..., but got {Text.Quote(given.Content)}."),
        };
    }

    public static string Of(Variable condition)
    {
        string name = condition.Name, range = $"{name}={Text.Of(condition.Low)}:{Text.Of(condition.High)}";
        return condition.Kind switch
        {
            _ when name.Contains('=', StringComparison.Ordinal) || condition.Choices.Any(choice => choice.ContainsAny('=', ':')) =>
                throw new InputException($"The condition {Text.Quote(name)} cannot have '=' in its name, nor '=' or ':' in a choice."),
            VariableKind.Choice => $"{name}={string.Join(',', condition.Choices)}",
            VariableKind.Real => range,
            VariableKind.Log => $"{range}:log",
            VariableKind.Angle when condition.Step == 0 => $"{range}:wrap",
            _ => throw new InputException($"The condition {Text.Quote(name)} is read as it comes, and has no steps. Make it real."),
        };
    }

    private static Variable Ranged(string name, string low, string high, string kind)
    {
        Variable condition = new(
            name, Text.ToNumber(low, $"The low bound of {Text.Quote(name)}"), Text.ToNumber(high, $"The high bound of {Text.Quote(name)}"),
            Names.Find(Kinds, known => known.Name, kind, "kind of condition").Kind);
        return condition.IsFixed
            ? throw new InputException($"The condition {Text.Quote(name)} needs its usual range, but has {Text.Quote($"{low}:{high}")}.")
            : condition;
    }
}
