namespace PeakTrack.Problem;

/// <summary>A variable as flags and configurations spell it. In an error, <c>what</c> says where it was given.</summary>
internal static class VariableText
{
    private static readonly (string Name, VariableKind Kind)[] Kinds =
        [("real", VariableKind.Real), ("int", VariableKind.Whole), ("log", VariableKind.Log), ("wrap", VariableKind.Angle)];

    public static Variable ReadRange(string text, string what, Action<string> warn)
    {
        // A name may hold '=', so the range begins behind the last one that is not a step's.
        string[] pieces = text.Split('=');
        int tail = pieces is [_, .., var before, _] && before.Split(':') is [_, .., var word] && IsStep(word) ? 2 : 1;
        string name = string.Join('=', pieces[..^tail]).Trim();
        string[] parts = string.Join('=', pieces[^tail..]).Split(':');
        string[] steps = [.. parts.Skip(2).Where(part => part.Contains('=', StringComparison.Ordinal))];
        string[] kinds = [.. parts.Skip(2).Where(part => !steps.Contains(part))];
        if (pieces.Length < 2 || parts.Length < 2 || kinds.Length > 1 || kinds.Any(IsStep))
        {
            throw new InputException($"{what} needs NAME=LOW:HIGH, perhaps with :int, :log, :wrap or :step=SIZE behind it, "
                + $"but got {Text.Quote(text)}.");
        }

        if (name.Split('=').Skip(1).Any(part => part.Contains(':', StringComparison.Ordinal)))
        {
            throw new InputException($"{what} takes one variable, but got {Text.Quote(text)}. Give each its own {what}.");
        }

        return Make(
            name,
            Text.ToNumber(parts[0], $"The low bound of {Text.Quote(name)}"),
            Text.ToNumber(parts[1], $"The high bound of {Text.Quote(name)}"),
            kinds is [var kind] ? ToKind(kind) : VariableKind.Real,
            steps is [var step] ? Text.ToNumber(step.Split('=')[1], $"The step of {Text.Quote(name)}") : null,
            warn);

        static bool IsStep(string word) => Names.Match(word, "step");
    }

    public static Variable ReadChoice(string text, string what) => text.Split('=', 2) is [var name, var choices]
        ? Variable.Choice(name.Trim(), choices.Split(',', StringSplitOptions.TrimEntries))
        : throw new InputException($"{what} needs NAME=FIRST,SECOND,..., but got {Text.Quote(text)}.");

    public static VariableKind ToKind(string name) => Names.Find(Kinds, kind => kind.Name, name, "kind of variable").Kind;

    public static Variable Make(string name, double low, double high, VariableKind kind, double? step, Action<string> warn)
    {
        Variable plain = new(name, low, high, kind);
        if (step is not { } size)
        {
            return plain;
        }

        if (kind == VariableKind.Log || (kind == VariableKind.Whole && !double.IsInteger(size)))
        {
            string what = kind == VariableKind.Log ? "has a log scale" : "is a whole number";
            throw new InputException($"Variable {Text.Quote(name)} {what}, so it cannot have the step {Text.Of(size)}.");
        }

        Variable stepped = kind == VariableKind.Angle
            ? Variable.Angle(name, low, high, size)
            : Variable.Stepped(name, low, high, size);
        if (stepped.Low != low)
        {
            // Some would expect the steps to be counted from the low bound.
            warn($"{Text.Quote(name)} takes {stepped.Takes}, and never {Text.Of(low)}.");
        }

        return stepped;
    }
}
