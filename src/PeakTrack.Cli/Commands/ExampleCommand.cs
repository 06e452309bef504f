using System.CommandLine;
using System.Globalization;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack example</c>: a first run that needs no program, and the way from there to the user's own.</summary>
internal static class ExampleCommand
{
    private const int Period = 5000, Budget = 8 * Period, Seed = 1;
    private const string DefaultFolder = "peaktrack-example";

    private static readonly SearchSpace Space = new(new Variable("x", 0, 100), new Variable("y", 0, 100));

    public static Command Create(Terminal terminal)
    {
        Option<string> folder =
            CommonOptions.Value("--out", "DIR", $"The folder for the programs to edit [default: {DefaultFolder}]");
        Command command = new("example", "Start here: follow three moving hills, then put your own function in their place")
        {
            folder,
        };
        command.SetAction(parsed =>
        {
            StarterFiles files = Save(new Choices(parsed, file: null).Path(folder));
            Follow(terminal);
            ShowNextSteps(terminal.Out, files);
            return ExitStatus.Done;
        });
        return command;
    }

    private static StarterFiles Save(string? folder)
    {
        try
        {
            return new(folder ?? DefaultFolder);
        }
        catch (InputException) when (folder is null)
        {
            // A first try must work from any folder, also one that is read-only.
            return new(Directory.CreateTempSubdirectory("peaktrack-").FullName);
        }
    }

    private static void Follow(Terminal terminal)
    {
        using Tracker tracker = new(Space, Goal.Maximize, new() { Budget = Budget, Seed = Seed });
        List<TrackerResult> moments = [];
        while (!tracker.IsFinished)
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            Trial trial = tracker.Ask();
            tracker.Tell(trial, Hills(trial.Point, moves: tracker.Evaluations / Period));
            if (tracker.Evaluations % Period == 0)
            {
                moments.Add(tracker.GetResult());
            }
        }

        terminal.Out.WriteLine($"Three hills move, rise and sink after every {Period} evaluations. PeakTrack is not told when.");
        terminal.Out.WriteLine("It finds each top, and follows it under its id. A cell is height (x, y), with * on the best.");
        terminal.Out.WriteLine();
        int?[] ids = [.. moments.SelectMany(moment => moment.Optima).Select(optimum => optimum.Id).Distinct().Order()];
        terminal.WriteTable(
            ["evaluations", .. ids.Select(id => $"id {id}")],
            moments.Select(moment => (string[])[Text.Of(moment.Evaluations), .. ids.Select(id => Cell(moment, id))]));
        terminal.Out.WriteLine();
        new RunOutput(Space).Write(terminal, tracker.GetResult(), json: false);
    }

    /// <summary>The same function as in the programs of <see cref="StarterFiles"/>.</summary>
    private static double Hills(double[] point, long moves)
    {
        double Hill(double x, double y, double phase)
        {
            double angle = (0.2 * moves) + phase;
            double dx = point[0] - x - (8 * Math.Cos(angle)), dy = point[1] - y - (8 * Math.Sin(angle));
            return 60 + (8 * Math.Sin(2 * angle)) - Math.Sqrt((dx * dx) + (dy * dy));
        }

        return Math.Max(Hill(25, 30, 0), Math.Max(Hill(70, 25, 2.1), Hill(55, 75, 4.2)));
    }

    private static string Cell(TrackerResult moment, int? id) => moment.Optima.FirstOrDefault(top => top.Id == id) is { } top
        ? string.Create(
            CultureInfo.InvariantCulture,
            $"{(top == moment.Optima[0] ? "*" : "")}{top.Value:F1} ({top.Point[0]:F1}, {top.Point[1]:F1})")
        : "-";

    private static void ShowNextSteps(TextWriter output, StarterFiles files)
    {
        IEnumerable<string> variables = Space.Variables.Select(v => $"--var {v.Name}={Text.Of(v.Low)}:{Text.Of(v.High)}");
        string run = $"{ShellWords.OwnCommand()} run --maximize {string.Join(' ', variables)} --budget {Budget} --seed {Seed} --";
        string python = OperatingSystem.IsWindows() ? "py" : "python3", built = Path.Combine(files.Folder, "bin");
        output.WriteLine($"""

            Your own function takes the hills' place as a program that reads a line of values and prints the result.
            Give a --var for each of its variables, and --minimize if lower is better.

            In C#, edit Objective in {ShellWords.OfPath(files.CSharp)}, then:

              dotnet build {ShellWords.OfPath(files.CSharp)} -o {ShellWords.OfPath(built)}
              {run} dotnet {ShellWords.OfPath(Path.Combine(built, "objective.dll"))}

            In Python, edit objective in {ShellWords.OfPath(files.Python)}, then:

              {run} {python} {ShellWords.OfPath(files.Python)}
            """.ReplaceLineEndings());
    }
}
