using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Link;

/// <summary>
/// The {name} of each variable, and {dir}, in arguments and templates. Other braces stay, for awk, JSON and simulators.
/// </summary>
internal sealed class Placeholders
{
    /// <summary>A variable of this name comes first.</summary>
    public const string Folder = "dir";

    private readonly Dictionary<string, int> _variables;
    private readonly Regex _any;

    public Placeholders(SearchSpace space)
    {
        _variables = space.Variables.Index().ToDictionary(variable => variable.Item.Name, variable => variable.Index);

        // ${dir} belongs to a shell.
        _any = new Regex($@"\{{({string.Join('|', _variables.Keys.Select(Regex.Escape))})\}}|(?<!\$)\{{({Folder})\}}");
    }

    public IEnumerable<string> NamesIn(string text) => _any.Matches(text).Select(match => match.Value[1..^1]);

    public bool NamesFolder(string text) => !_variables.ContainsKey(Folder) && NamesIn(text).Contains(Folder);

    /// <summary>One pass, so that braces in a value or a path stay as they are.</summary>
    public string Fill(string text, string[] values, string? folder) => _any.Replace(
        text, match => _variables.TryGetValue(match.Value[1..^1], out int variable) ? values[variable] : folder!);
}
