using System.CommandLine;
using System.Text;
using System.Text.Json;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Problems;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack serve</c>: ask and tell on standard input and output, until the input ends.</summary>
internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string?> file = new("PROBLEM.toml")
        {
            Description = "A problem file, which flags override. A lone - reads the arguments as a line of JSON",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Command command = new("serve", "Ask and tell as JSON lines, for a program that owns the loop") { file };
        ProblemOptions options = new(command);
        command.SetAction(parsed => Execute(options.Read(new Choices(parsed, parsed.GetValue(file)), terminal), terminal));
        return command;
    }

    /// <summary>The arguments of <c>serve -</c>, which may be more than a command line holds.</summary>
    public static string[] ReadArguments(Terminal terminal)
    {
        string line = Task.Run(terminal.In.ReadLine).WaitAsync(terminal.Interrupt).GetAwaiter().GetResult() ?? "";
        InputException Wrong() =>
            new($"The first line for 'serve -' must be a JSON list of texts, but is {Text.Quote(line)}.");
        try
        {
            return [.. JsonElement.Parse(line).EnumerateArray()
                .Select(word => word.GetString() is { } text && !text.Contains('\0') ? text : throw Wrong())];
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw Wrong();
        }
    }

    private static int Execute(TrackerSetup problem, Terminal terminal)
    {
        using Tracker tracker = problem.Open(terminal);
        using CancellationTokenSource stop = terminal.InterruptOrLostReader();
        terminal = terminal with { Interrupt = stop.Token };

        RunOutput output = new(problem.Space, problem.Options.Context);

        // Reading cannot be cancelled, so it has a thread that an interrupt can leave behind.
        Task serving =
            Task.Factory.StartNew(() => Serve(tracker, terminal), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            serving.WaitAsync(terminal.Interrupt).GetAwaiter().GetResult();
            return ExitStatus.Done;
        }
        catch (OperationCanceledException)
        {
            lock (tracker.SyncRoot)
            {
                output.Write(terminal, tracker.Stop(StopReason.Interrupted), json: true);
                return ExitStatus.Interrupted;
            }
        }
        catch (IOException failure)
        {
            // The request under way still gets its reply.
            terminal.Out.WriteLine(Requests.Refusal(failure.Message));
            output.Write(terminal, tracker.GetResult() with { StopReason = StopReason.Failed }, json: true);
            throw;
        }
    }

    private static void Serve(Tracker tracker, Terminal terminal)
    {
        Requests requests = new(tracker, terminal.Warn);
        StringBuilder line = new();
        while (ReadLine(terminal.In, line))
        {
            string request = line.ToString().Trim().TrimStart('\uFEFF');
            lock (tracker.SyncRoot)
            {
                terminal.Interrupt.ThrowIfCancellationRequested();
                if (line.Length > Reply.LongestLine)
                {
                    terminal.Out.WriteLine(
                        Requests.Refusal($"A line may have {Reply.LongestLine} characters, but {Text.Quote(request)} has more."));
                }
                else if (request != "")
                {
                    terminal.Out.WriteLine(requests.Answer(request));
                }
            }
        }
    }

    /// <summary>Reads a whole line, but keeps only enough of an endless one to know that it is too long.</summary>
    private static bool ReadLine(TextReader input, StringBuilder line)
    {
        line.Clear();
        int next;
        while ((next = input.Read()) is not (-1 or '\n' or '\r'))
        {
            if (line.Length <= Reply.LongestLine)
            {
                line.Append((char)next);
            }
        }

        return next != -1 || line.Length > 0;
    }
}
