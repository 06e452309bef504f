using System.CommandLine;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("export") { Hidden = true };
        command.SetAction(_ =>
        {
            terminal.Fail("This command is not built yet.");
            return ExitStatus.Failed;
        });
        return command;
    }
}
