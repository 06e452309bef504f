using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Output;

/// <summary>Names the columns that <c>export</c> writes and <c>--data</c> reads. A taken name gets an underscore.</summary>
internal sealed partial class ColumnNames
{
    private readonly HashSet<string> _taken;

    /// <summary>The fixed names are taken first, so that they can be relied on.</summary>
    public ColumnNames(string[] before, IReadOnlyList<Variable> variables, string[] after)
    {
        _taken = [.. before, .. after];
        Variables = [.. variables.Select(variable => Take(variable.Name))];
        Header = [.. before, .. Variables, .. after];
    }

    public string[] Variables { get; }

    public string[] Header { get; }

    public static ColumnNames OfEvaluations(SearchSpace space, int constraints) => new(
        ["evaluation", "changes", "trial"],
        space.Variables,
        ["value", .. Enumerable.Range(0, constraints).Select(OfConstraint), "status", "cause"]);

    public static string OfConstraint(int index) => $"constraint{Text.Of(index + 1)}";

    /// <summary>The name of a further column.</summary>
    public string Take(string name) => _taken.Add(name) ? name : Take(name + "_");

    /// <summary>
    /// The column of a named reading. <c>--data</c> finds its columns whatever their case and unit, and must not take this for one.
    /// </summary>
    public string TakeForReading(string name) =>
        Take(_taken.Contains(name) || OptionalColumn().IsMatch(name) ? $"reading_{name}" : name);

    [GeneratedRegex(
        @"^[\W_]*(time|sigma|constraint[\W_]*\d+)[\W_]*([(\[].*)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OptionalColumn();
}
