using System.CommandLine;
using System.Runtime.InteropServices;
using PeakTrack.Cli.Commands;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli;

internal static class Program
{
    private static readonly string[] Commands =
        ["example", "demo", "run", "serve", "export", "report", "watch", "bench", "experiment", "reproduce", "list"];

    /// <summary>Runs one command line. Tests call it with their own terminal.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="terminal">The streams.</param>
    /// <param name="onArguments">Hears of arguments that came from the input.</param>
    public static int Execute(string[] args, Terminal terminal, Action<string[]>? onArguments = null)
    {
        Command root = new("peaktrack", "Finds all the good optima of a black-box function and follows them while it changes.");

        // Setting up the other commands would load the whole laboratory, and slow the start of a small run.
        string? named = args.Length > 0 && Array.IndexOf(Commands, args[0]) >= 0 ? args[0] : null;
        foreach (string name in named is null ? Commands : [named])
        {
            root.Subcommands.Add(Create(name, terminal));
        }

        try
        {
            if (args is ["serve", "-"])
            {
                args = ["serve", .. ServeCommand.ReadArguments(terminal)];
                onArguments?.Invoke(args);
            }

            return CommandLine.Invoke(root, args, terminal);
        }
        catch (OperationCanceledException) when (terminal.Interrupt.IsCancellationRequested)
        {
            return ExitStatus.Interrupted;
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(failure.Message);
            return failure is InputException ? ExitStatus.BadInput : ExitStatus.Failed;
        }
    }

    private static Command Create(string name, Terminal terminal) => name switch
    {
        "example" => ExampleCommand.Create(terminal),
        "demo" => DemoCommand.Create(terminal),
        "run" => RunCommand.Create(terminal),
        "serve" => ServeCommand.Create(terminal),
        "export" => ExportCommand.Create(terminal),
        "report" => ReportCommand.Create(terminal),
        "watch" => WatchCommand.Create(terminal),
        "bench" => BenchCommand.Create(terminal),
        "experiment" => ExperimentCommand.Create(terminal),
        "reproduce" => ReproduceCommand.Create(terminal),
        _ => ListCommand.Create(terminal),
    };

    private static int Main(string[] args)
    {
        if (args is ["run" or "serve", ..] and not ["serve", "-"])
        {
            WarmUp.Begin(args);
        }

        using CancellationTokenSource interrupt = new();

        // The first signal lets the command print what it has; a second one ends the process.
        void OnSignal(PosixSignalContext context)
        {
            context.Cancel = !interrupt.IsCancellationRequested;
            if (!context.Cancel && args is ["run", ..])
            {
                ProcessFamily.AskAllToStop();
            }

            interrupt.Cancel();
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);

        // A terminal that closes can send this twice, which must not end the process before its program.
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, context =>
        {
            context.Cancel = true;
            interrupt.Cancel();
        });

        // On Windows this is Ctrl+Break, which is also how one program interrupts another.
        using PosixSignalRegistration? onBreak =
            OperatingSystem.IsWindows() ? PosixSignalRegistration.Create(PosixSignal.SIGQUIT, OnSignal) : null;
        return Execute(args, Terminal.OfProcess(interrupt.Token), WarmUp.Begin);
    }
}
