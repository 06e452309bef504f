using PeakTrack.Engine;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads the variables of <c>--var</c>, of <c>--choice</c>, of <c>--levels</c> and of a problem file.</summary>
internal sealed class VariableReader(Action<string> warn)
{
    private static readonly (string Name, VariableKind Kind)[] Kinds =
        [("real", VariableKind.Real), ("int", VariableKind.Whole), ("log", VariableKind.Log), ("wrap", VariableKind.Angle)];

    /// <summary>
    /// A flag replaces the file's variable of its name. It cannot add one, since a typo would shift the program's input.
    /// </summary>
    public SearchSpace Read(Variable[] flags, TomlValue? inFile)
    {
        if (inFile is null && flags.Length == 0)
        {
            throw new InputException("Name each variable with --var NAME=LOW:HIGH, or give a problem file.");
        }

        return inFile is null
            ? new SearchSpace(flags)
            : Override(inFile.Locate(() => new SearchSpace(inFile.AsList().Select(FromFile))), flags);
    }

    public static Variable FromChoiceFlag(string flag) => flag.Split('=', 2) is [var name, var choices]
        ? Variable.Choice(name.Trim(), choices.Split(',', StringSplitOptions.TrimEntries))
        : throw new InputException($"--choice needs NAME=FIRST,SECOND,..., but got {Text.Quote(flag)}.");

    public static Variable FromLevelsFlag(string flag)
    {
        int equals = flag.LastIndexOf('=');
        if (equals < 0 || flag.IndexOf(';', equals) >= 0)
        {
            throw new InputException($"--levels needs NAME=V1,V2,..., with decimal points, but got {Text.Quote(flag)}.");
        }

        string name = flag[..equals].Trim();
        return Variable.Level(
            name, flag[(equals + 1)..].Split(',').Select(word => Text.ToNumber(word, $"Each level of {Text.Quote(name)}")));
    }

    /// <summary>A file spells a condition as its flag does, or as it does a variable.</summary>
    public static string ToContextText(TomlValue item) =>
        item.IsTable ? ContextText.Of(new VariableReader(warn: _ => { }).FromFile(item)) : item.AsText();

    public Variable FromFlag(string flag)
    {
        // A name may hold '=', so the range begins behind the last one that is not a step's.
        string[] pieces = flag.Split('=');
        int tail = pieces is [_, .., var before, _] && before.Split(':') is [_, .., var word] && IsStep(word) ? 2 : 1;
        string name = string.Join('=', pieces[..^tail]).Trim();
        string[] parts = string.Join('=', pieces[^tail..]).Split(':');
        string[] steps = [.. parts.Skip(2).Where(part => part.Contains('=', StringComparison.Ordinal))];
        string[] kinds = [.. parts.Skip(2).Where(part => !steps.Contains(part))];
        if (pieces.Length < 2 || parts.Length < 2 || kinds.Length > 1 || kinds.Any(IsStep))
        {
            throw new InputException("--var needs NAME=LOW:HIGH, perhaps with :int, :log, :wrap or :step=SIZE behind it, "
                + $"but got {Text.Quote(flag)}.");
        }

        if (name.Split('=').Skip(1).Any(part => part.Contains(':', StringComparison.Ordinal)))
        {
            throw new InputException($"--var takes one variable, but got {Text.Quote(flag)}. Give each its own --var.");
        }

        return Make(
            name,
            Text.ToNumber(parts[0], $"The low bound of {Text.Quote(name)}"),
            Text.ToNumber(parts[1], $"The high bound of {Text.Quote(name)}"),
            kinds is [var kind] ? ToKind(kind) : VariableKind.Real,
            steps is [var step] ? Text.ToNumber(step.Split('=')[1], $"The step of {Text.Quote(name)}") : null);

        static bool IsStep(string word) => Names.Match(word, "step");
    }

    private static SearchSpace Override(SearchSpace space, Variable[] flags)
    {
        Variable[] variables = [.. space.Variables];
        string[] names = [.. variables.Select(variable => variable.Name)];
        foreach (Variable variable in flags.Length == 0 ? [] : new SearchSpace(flags).Variables)
        {
            int index = Array.IndexOf(names, variable.Name);
            variables[index >= 0 ? index : throw Names.Unknown("variable", variable.Name, names)] = variable;
        }

        return new SearchSpace(variables);
    }

    private static VariableKind ToKind(string name) => Names.Find(Kinds, kind => kind.Name, name, "kind of variable").Kind;

    private Variable FromFile(TomlValue item)
    {
        TomlTable table = item.AsTable().Allow("name", "low", "high", "kind", "step", "choices", "levels");
        string name = table.Get("name").AsText();
        if ((table.Find("choices") ?? table.Find("levels")) is { } list)
        {
            if (table.Values.FirstOrDefault(other => other.Key != list.Key && other.Key != "name") is { } extra)
            {
                throw extra.Error($"{Text.Quote(name)} has {Text.Quote(list.Key)}, so it takes no {Text.Quote(extra.Key)}.");
            }

            return list.Locate(() => list.Key == "levels"
                ? Variable.Level(name, list.AsList().Select(level => level.AsNumber()))
                : Variable.Choice(name, list.AsList().Select(choice => choice.AsText())));
        }

        VariableKind kind = table.Find("kind") is { } named ? named.Locate(() => ToKind(named.AsText())) : VariableKind.Real;
        return item.Locate(() =>
            Make(name, table.Get("low").AsNumber(), table.Get("high").AsNumber(), kind, table.Find("step")?.AsNumber()));
    }

    private Variable Make(string name, double low, double high, VariableKind kind, double? step)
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
