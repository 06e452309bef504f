using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads the variables of <c>--var</c> and of a problem file.</summary>
internal static class VariableReader
{
    /// <summary>
    /// A flag replaces the file's variable of its name. It cannot add one, since a typo would shift the program's input.
    /// </summary>
    public static SearchSpace Read(string[] flags, TomlValue? inFile)
    {
        if (inFile is null && flags.Length == 0)
        {
            throw new InputException("Name each variable with --var NAME=LOW:HIGH, or give a problem file.");
        }

        return inFile is null ? new SearchSpace(Array.ConvertAll(flags, FromFlag)) : Override(FromFile(inFile), flags);
    }

    public static Variable FromFlag(string flag)
    {
        int equals = flag.LastIndexOf('=');
        string[] parts = flag[(equals + 1)..].Split(':');
        if (equals < 0 || parts.Length is < 2 or > 3)
        {
            throw new InputException($"--var needs NAME=LOW:HIGH, perhaps with :int or :log behind it, but got {Text.Quote(flag)}.");
        }

        // A name may hold '=', but not a whole range.
        string name = flag[..equals].Trim();
        if (name.Split('=').Skip(1).Any(part => part.Contains(':', StringComparison.Ordinal)))
        {
            throw new InputException($"--var takes one variable, but got {Text.Quote(flag)}. Give each its own --var.");
        }

        return new Variable(
            name,
            Text.ToNumber(parts[0], $"The low bound of {Text.Quote(name)}"),
            Text.ToNumber(parts[1], $"The high bound of {Text.Quote(name)}"),
            parts.Length == 3 ? ToKind(parts[2]) : VariableKind.Real);
    }

    private static SearchSpace Override(SearchSpace space, string[] flags)
    {
        Variable[] variables = [.. space.Variables];
        string[] names = [.. variables.Select(variable => variable.Name)];
        foreach (Variable variable in flags.Length == 0 ? [] : new SearchSpace(flags.Select(FromFlag)).Variables)
        {
            int index = Array.IndexOf(names, variable.Name);
            variables[index >= 0 ? index : throw Names.Unknown("variable", variable.Name, names)] = variable;
        }

        return new SearchSpace(variables);
    }

    private static SearchSpace FromFile(TomlValue list) => list.Locate(() => new SearchSpace(list.AsList().Select(item =>
    {
        TomlTable table = item.AsTable().Allow("name", "low", "high", "kind");
        VariableKind kind = table.Find("kind") is { } named ? named.Locate(() => ToKind(named.AsText())) : VariableKind.Real;
        return item.Locate(() =>
            new Variable(table.Get("name").AsText(), table.Get("low").AsNumber(), table.Get("high").AsNumber(), kind));
    })));

    private static VariableKind ToKind(string name) => Names.Find(
        Enum.GetValues<VariableKind>(), kind => kind == VariableKind.Whole ? "int" : Text.NameOf(kind), name, "kind of variable");
}
