using PeakTrack.Engine;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads the variables of <c>--var</c>, of <c>--choice</c>, of <c>--levels</c> and of a problem file.</summary>
internal sealed class VariableReader(Action<string> warn)
{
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

    public Variable FromFlag(string flag) => VariableText.ReadRange(flag, "--var", warn);

    public static Variable FromChoiceFlag(string flag) => VariableText.ReadChoice(flag, "--choice");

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

        VariableKind kind = table.Find("kind") is { } named
            ? named.Locate(() => VariableText.ToKind(named.AsText()))
            : VariableKind.Real;
        return item.Locate(() => VariableText.Make(
            name, table.Get("low").AsNumber(), table.Get("high").AsNumber(), kind, table.Find("step")?.AsNumber(), warn));
    }
}
