using System.CommandLine;
using System.Net;
using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;
using PeakTrack.Lab.Pages;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack watch JOURNAL</c>: the run's page, kept up to date.</summary>
internal static class WatchCommand
{
    /// <summary>It also looks while no page is open, so that it knows the pace and misses no kill.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(500);

    public static Command Create(Terminal terminal)
    {
        Argument<string> journal = new("JOURNAL") { Description = "The journal of a run of the tool, the library or Python" };
        Option<string> port = CommonOptions.Value("--port", "N", "The port on 127.0.0.1 [default: a free one]");
        Command command = new("watch", "Show a run's page in a browser, and keep it up to date") { journal, port };
        command.SetAction(parsed =>
        {
            int number = parsed.GetInt(port, IPEndPoint.MinPort, IPEndPoint.MaxPort) ?? 0;
            RunWatch watch = new(parsed.GetRequiredValue(journal), terminal.Interrupt);
            using PageServer server = new(number);
            terminal.Out.WriteLine(server.Address);
            terminal.Warn("Open this address in a browser. Ctrl+C ends the watch, and leaves the run alone.");
            Task serving = server.Serve(target => Find(watch, target), terminal.Interrupt);
            do
            {
                watch.Look();
            }
            while (Task.WaitAny([serving], BetweenLooks) < 0);

            // It ends only by an exception, which is mostly the interrupt.
            serving.GetAwaiter().GetResult();
            return ExitStatus.Done;
        });
        return command;
    }

    private static PageServer.Reply? Find(RunWatch watch, string target) => target.Split('?', 2) switch
    {
        ["/", ..] => new("text/html", watch.ToPage()),
        ["/news", .. var query] => new("application/json", watch.ToUpdate(seen: string.Concat(query))),
        _ => null,
    };
}
