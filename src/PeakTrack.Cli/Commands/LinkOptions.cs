using System.CommandLine;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;
using static PeakTrack.Cli.Commands.CommonOptions;

namespace PeakTrack.Cli.Commands;

/// <summary>The options of run that say how the user's program is started, gets its point and gives its answer.</summary>
internal sealed class LinkOptions
{
    private readonly Option<string> _timeout =
        Value("--timeout", "TIME", "Fail an evaluation after this long, such as 30 or 30s, and start COMMAND again");
    private readonly Option<bool> _once = new("--once")
    {
        Description = "Start COMMAND for each evaluation, with {name} replaced by the value and {dir} by a fresh folder",
    };
    private readonly Option<string[]> _templates =
        Repeated("--template", "FILE", "With --once: copy FILE into {dir}, with each {name} replaced; can be repeated");
    private readonly Option<string[]> _patterns =
        Repeated("--read", "REGEX", "With --once: the value is the group of the last match; further ones give constraints, then conditions");
    private readonly Option<bool> _keepFailed =
        new("--keep-failed") { Description = "With --once: keep the folder of each failed evaluation" };

    public LinkOptions(Command command) =>
        Array.ForEach<Option>([_timeout, _once, _templates, _patterns, _keepFailed], command.Options.Add);

    /// <summary>The number of constraints and conditions that the patterns give, if there are any patterns.</summary>
    public int? FurtherPatterns(Choices choices) =>
        choices.List(_patterns, (text, _) => text).Length is > 0 and var count ? count - 1 : null;

    public ObjectiveCommand Read(Choices choices, string[] words, SearchSpace space, Terminal terminal)
    {
        string folder = "";
        if (words.Length == 0 && choices.File?.Find("command") is { } inFile)
        {
            (words, folder) = ([.. inFile.AsList().Select(word => word.AsText())], choices.Folder);
        }

        if (words.Length == 0)
        {
            throw new InputException("The command is missing. Put it last, after --, as in: -- python3 objective.py");
        }

        ObjectiveCommand command = new(words, folder, space)
        {
            Once = choices.Switch(_once),
            Timeout = choices.Seconds(_timeout),
            Templates = choices.Files(_templates, path => new Template(path)),
            Patterns = choices.List(_patterns, (text, _) => new Pattern(text, choices.Seconds(_timeout))),
            KeepFailed = choices.Switch(_keepFailed),
        };
        Check(command);
        if (command.Once)
        {
            PlaceholderCheck.Run(command).ForEach(terminal.Warn);
        }

        return command;
    }

    private void Check(ObjectiveCommand command)
    {
        Option? needsOnce = command switch
        {
            { Once: true } => null,
            { Templates.Count: > 0 } => _templates,
            { Patterns.Count: > 0 } => _patterns,
            { KeepFailed: true } => _keepFailed,
            _ => null,
        };
        if (needsOnce is not null)
        {
            throw new InputException($"{needsOnce.Name} needs --once, which starts the command for each evaluation.");
        }

        // Letter case does not tell files apart on every system.
        if (command.Templates.GroupBy(template => template.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(group => group.Count() > 1) is { } twins)
        {
            throw new InputException($"Two templates are named {Text.Quote(twins.Key)}, so one copy would replace the other.");
        }
    }
}
