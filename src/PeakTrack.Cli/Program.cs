using System.CommandLine;
using System.Runtime.InteropServices;
using PeakTrack.Cli.Commands;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}

internal static class Program
{
    /// <summary>Runs one command line. Tests call it with their own terminal.</summary>
    public static int Execute(string[] args, Terminal terminal)
    {
        Command root = new("peaktrack", "Finds all the good optima of a black-box function and follows them while it changes.")
        {
            DemoCommand.Create(terminal),
            RunCommand.Create(terminal),
            ServeCommand.Create(terminal),
            ExportCommand.Create(terminal),
            ReportCommand.Create(terminal),
            BenchCommand.Create(terminal),
            ExperimentCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
            ListCommand.Create(terminal),
        };
        try
        {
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

    private static int Main(string[] args)
    {
        using CancellationTokenSource interrupt = new();

        // The first signal lets the command print what it has; a second one ends the process.
        void OnSignal(PosixSignalContext context)
        {
            context.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        return Execute(args, Terminal.OfProcess(interrupt.Token));
    }
}
