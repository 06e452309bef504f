using System.CommandLine;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack report PATH --out FILE</c>.</summary>
internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string> source =
            new("PATH") { Description = "A journal, or the result folder of an experiment; it may be unfinished" };
        Option<string> target = new("--out") { HelpName = "FILE", Description = "The page; it works offline", Required = true };
        Command command = new("report", "Write one HTML page about a journal or an experiment") { source, target };
        command.SetAction(parsed =>
        {
            (string path, string file) = (parsed.GetRequiredValue(source), parsed.GetRequiredValue(target));
            Page.CheckTarget(file);
            terminal.SavePage(file, Directory.Exists(path)
                ? new StudyReport(Study.Open(path, terminal.Warn).Load()).ToPage()
                : RunPage.Of(path, terminal.Interrupt));
            return ExitStatus.Done;
        });
        return command;
    }

    /// <summary>Writes a page, and says where it is.</summary>
    public static void SavePage(this Terminal terminal, string path, string page)
    {
        Page.Save(path, page);
        terminal.Warn($"Open {Text.QuotePath(Path.GetFullPath(path))} in a browser.");
    }
}
