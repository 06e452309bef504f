using System.CommandLine;
using System.CommandLine.Help;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli;

/// <summary>Parses a command line, and turns a mistake in it into one clear line.</summary>
internal static class CommandLine
{
    public static int Invoke(Command root, string[] args, Terminal terminal)
    {
        root.Options.Add(new HelpOption());
        root.Options.Add(new VersionOption());

        // An argument that starts with @ is the user's text, not a file of more arguments.
        ParserConfiguration configuration = new() { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args is [] or ["help"] ? ["--help"] : args, configuration);
        if (parsed.Action is not HelpAction)
        {
            RefuseUnknownWords(parsed, args);
            RefuseMissingValues(parsed.CommandResult.Command, args);
            if (parsed.Errors.Count > 0)
            {
                throw new InputException($"{parsed.Errors[0].Message} See --help.");
            }
        }

        return parsed.Invoke(
            new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }

    /// <summary>The parser would take the next option for the value that was left out.</summary>
    private static void RefuseMissingValues(Command command, string[] args)
    {
        foreach ((string word, string next) in args.TakeWhile(arg => arg != "--").Zip(args.Skip(1)))
        {
            if (next.StartsWith("--", StringComparison.Ordinal)
                && command.Options.FirstOrDefault(option => option.Name == word)
                    is { HelpName: { } value, Arity.MinimumNumberOfValues: > 0 })
            {
                throw new InputException($"{word} needs {value} behind it, but is followed by {Text.Quote(next)}.");
            }
        }
    }

    /// <summary>The parser would hand a mistyped option to a positional argument, so it is looked for first.</summary>
    private static void RefuseUnknownWords(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        string[] names = [.. command.Subcommands.Select(subcommand => subcommand.Name)];
        if (names.Length > 0 && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
        {
            throw Names.Unknown(command.Parents.Any() ? $"name for {command.Name}" : "command", word, names);
        }

        if (names.Length > 0 && command.Parents.Any() && parsed.Errors.Count > 0)
        {
            throw new InputException($"{Text.Quote(command.Name)} needs a name first. Choose from: {string.Join(", ", names)}.");
        }

        string[] known = [.. command.Options.Select(option => option.Name), "--help"];
        foreach (string option in args.TakeWhile(arg => arg != "--").Select(arg => arg.Split('=')[0]))
        {
            if (option.StartsWith("--", StringComparison.Ordinal) && !known.Contains(option))
            {
                throw Names.Unknown("option", option, known);
            }
        }
    }
}
