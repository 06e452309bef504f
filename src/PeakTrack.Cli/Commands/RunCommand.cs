using System.CommandLine;
using System.CommandLine.Parsing;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Problems;
using PeakTrack.Engine;
using static PeakTrack.Cli.Commands.CommonOptions;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack run</c>: follows the optima of the user's program.</summary>
internal sealed class RunCommand
{
    /// <summary>The default batches have only a few points, and keep about this many workers busy.</summary>
    private const int BusyWorkers = 4;

    private readonly Terminal _terminal;
    private readonly Command _command =
        new("run", "Find and follow the optima of your program: run [PROBLEM.toml] [options] -- COMMAND [ARG ...]");
    private readonly ProblemOptions _problem;
    private readonly LinkOptions _link;
    private readonly SettingOptions _loop;
    private readonly Option<string> _events =
        Value("--events", "FILE", "Append changes and moves as JSON lines; - is standard output");
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Argument<string[]> _words = new("PROBLEM.toml -- COMMAND")
    {
        Description = "A problem file, which flags override. COMMAND reads a line of values and prints a line with the result",
    };

    private RunCommand(Terminal terminal)
    {
        (_terminal, _problem, _link) = (terminal, new ProblemOptions(_command), new LinkOptions(_command));
        _loop = new SettingOptions(_command, RunSettings.All.Where(setting => setting.IsOnlyForRun));
        Array.ForEach<Option>([_events, _json], _command.Options.Add);
        _command.Arguments.Add(_words);
        _command.SetAction(Execute);
    }

    public static Command Create(Terminal terminal) => new RunCommand(terminal)._command;

    private int Execute(ParseResult parsed)
    {
        (string? file, string[] words) = SplitWords(parsed);
        Choices choices = new(parsed, file);
        TrackerSetup problem = ReadProblem(choices);
        ObjectiveCommand command = _link.Read(choices, words, problem.Space, _terminal);
        string? eventsPath = choices.Path(_events);
        using StreamWriter? eventsFile = eventsPath is null or "-"
            ? null
            : OpenEvents(eventsPath, [problem.Options.Journal, file, .. _problem.InputPaths(choices),
                .. command.Templates.Select(template => template.Path)]);
        using Tracker tracker = problem.Open(_terminal);
        WarnOfIdleWorkers(tracker, choices);
        RunOutput output = new(problem.Space, problem.Options.Context);
        if (eventsPath is not null)
        {
            output.Subscribe(tracker, writeMembers => (eventsFile ?? _terminal.Out).WriteLine(Output.Json.Line(writeMembers)));
        }

        using CancellationTokenSource? stop = eventsPath == "-" ? _terminal.InterruptOrLostReader() : null;
        ProgramRun run = new(tracker, command, _terminal with { Interrupt = stop?.Token ?? _terminal.Interrupt });
        TrackerResult result = LiveView.Show(_terminal, tracker, run.Execute);
        output.Write(_terminal, result, parsed.GetValue(_json) || eventsPath == "-");
        if (run.Error is not null)
        {
            _terminal.Fail(run.Error);
        }
        else if (result is { Best: null, Evaluations: > 0 })
        {
            _terminal.Warn(output.Lack(result, problem.Options.Live));
        }

        return run.Status;
    }

    /// <summary>The published algorithms ignore the width of batches, and a resumed run cannot change it.</summary>
    private void WarnOfIdleWorkers(Tracker tracker, Choices choices)
    {
        if (tracker.Evaluations > 0 || _problem.NamesBatch(choices))
        {
            return;
        }

        int workers = tracker.Options.Workers;
        string? warning = (tracker.AlgorithmAtWork, tracker.Options) switch
        {
            (Adaptive, { Workers: > BusyWorkers, Async: false }) =>
                $"Some of the {workers} workers will often wait. Add --batch {workers} to keep them all busy.",
            (Model, { Workers: > 1, Async: false }) =>
                $"Only one of the {workers} workers will be busy. Add --async or --batch {workers} to use them all.",
            _ => null,
        };
        if (warning is not null)
        {
            _terminal.Warn(warning);
        }
    }

    /// <summary>The parser gives the words before and after "--" as one list.</summary>
    private (string? File, string[] Command) SplitWords(ParseResult parsed)
    {
        string[] words = parsed.GetValue(_words) ?? [];
        int after = 0;
        for (int i = 0; i < parsed.Tokens.Count && after == 0; i++)
        {
            after = parsed.Tokens[i].Type == TokenType.DoubleDash ? parsed.Tokens.Count - i - 1 : 0;
        }

        return words[..Math.Max(0, words.Length - after)] switch
        {
            [] => (null, words),
            [var file] when file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) || parsed.GetResult("--var") is null =>
                (file, words[1..]),
            var stray => throw new InputException($"Unexpected {Text.Quote(string.Join(' ', stray))}. "
                + "Put -- before the command, and an option's name before each value."),
        };
    }

    private TrackerSetup ReadProblem(Choices choices)
    {
        TrackerSetup problem = _problem.Read(choices, _terminal, _link.FurtherPatterns(choices));
        TrackerOptions options = _loop.Read(choices, problem.Options);
        return _problem.NamesBudget(choices) || options.HasEnd
            ? problem with { Options = options }
            : throw new InputException("Say when to stop: --budget N, --time-limit TIME, or --budget unlimited.");
    }

    private static StreamWriter OpenEvents(string path, string?[] taken)
    {
        try
        {
            return taken.Any(other => !string.IsNullOrEmpty(other) && Path.GetFullPath(other) == Path.GetFullPath(path))
                || EarlierResult.IsJournal(path)
                ? throw new IOException("That file holds a journal, the problem, a template, the warm start or the data.")
                : new(new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0)) { AutoFlush = true };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure is DirectoryNotFoundException ? "Its folder does not exist."
                : Directory.Exists(path) ? "It is a folder."
                : failure.Message;
            throw new InputException($"Cannot write events to {Text.QuotePath(path)}: {cause}", failure);
        }
    }
}
