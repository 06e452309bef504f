using System.Text.RegularExpressions;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Link;

/// <summary>Points out mistyped placeholders and variables without one, before any evaluation is paid for.</summary>
internal static partial class PlaceholderCheck
{
    /// <summary>A file full of near misses has names of its own, and needs no list of them.</summary>
    private const int TyposShown = 5;

    /// <summary>Gives the warnings. Braces may be the program's own, so a near miss alone is never refused.</summary>
    /// <exception cref="InputException">There are templates, and a variable that is not fixed appears nowhere.</exception>
    public static List<string> Run(ObjectiveCommand command)
    {
        Source[] sources = [.. command.Templates.Select(template => new Source(template.Content, template.Path)),
            .. command.Words.Skip(1).Select(argument => new Source(argument, null))];
        string[] known = [.. command.Space.Variables.Select(variable => variable.Name), Placeholders.Folder];
        HashSet<string> used = [.. sources.SelectMany(source => command.Placeholders.NamesIn(source.Content))];
        HashSet<string> assigned =
            [.. sources.SelectMany(source => Assignment().Matches(source.Content)).Select(match => match.Groups["name"].Value)];
        Stranger[] strangers = [.. sources
            .SelectMany(source => Braced().Matches(source.Content).Select(match => new Stranger(source, match)))
            .Where(stranger => !known.Contains(stranger.Name)).DistinctBy(stranger => stranger.Name)];

        Variable[] unused = [.. command.Space.Variables.Where(variable => !used.Contains(variable.Name))];
        if (command.Templates.Count > 0 && Array.Find(unused, variable => !variable.IsFixed) is { Name: var lost })
        {
            string? nearest = Names.Nearest(lost, strangers.Select(stranger => stranger.Name)
                .Where(name => !assigned.Contains(name) || Names.IsSlip(name, lost)));
            string advice = Array.Find(strangers, stranger => stranger.Name == nearest) is { } typo
                ? typo.Question(lost)
                : $"Write {Quote(lost)} where its value belongs.";
            throw new InputException($"The variable {Text.Quote(lost)} appears in no template and no argument. {advice}");
        }

        List<string> warnings = [.. strangers.Where(stranger => !assigned.Contains(stranger.Name))
            .SelectMany(stranger => known.Where(name => Names.IsSlip(stranger.Name, name)).Take(1).Select(stranger.Question))
            .Take(TyposShown)];

        // A program without any placeholder or pattern is one that was written to read the point.
        if (unused.Length > 0 && (used.Count > 0 || command.Patterns.Count > 0))
        {
            string names = Text.Shorten(string.Join(", ", unused.Select(variable => Quote(variable.Name))), 200);
            warnings.Add($"No argument or template has {names}, so {command.Name} gets "
                + $"{(unused.Length == 1 ? "that value" : "those values")} only on its standard input.");
        }

        return warnings;
    }

    private static string Quote(string name) => Text.Quote($"{{{name}}}");

    /// <summary>One word in braces, but not a shell's ${word}.</summary>
    [GeneratedRegex(@"(?<!\$)\{[ \t]*[\w.-]{1,100}[ \t]*\}")]
    private static partial Regex Braced();

    /// <summary>A name that the text defines for itself, as in ".param load=50". In "load = {load}" it does not.</summary>
    [GeneratedRegex(@"\b(?<name>(?>\w+))[ \t]*=(?![ \t""']*\{\k<name>\})")]
    private static partial Regex Assignment();

    /// <summary>A template, or an argument, which has no path.</summary>
    private sealed record Source(string Content, string? Path);

    /// <summary>Looks like a placeholder, but names nothing.</summary>
    private sealed record Stranger(Source Source, Match Match)
    {
        public string Name { get; } = Match.Value[1..^1];

        public string Question(string meant)
        {
            string place = Source.Path is null
                ? "the command"
                : TextFile.Place(Source.Path, TextFile.WithNewlines(Source.Content[..Match.Index]).AsSpan().Count('\n') + 1);
            return $"{Quote(Name)} in {place} is no placeholder, and stays as it is. Did you mean {Quote(meant)}?";
        }
    }
}
