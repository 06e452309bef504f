using PeakTrack.Lab;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Cli.Output;

/// <summary>The result of <c>peaktrack export DIR --ioh FILE</c>.</summary>
internal static class IohArchive
{
    public static void Write(Terminal terminal, string folder, string path, int? threads)
    {
        if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path))
        {
            throw new InputException($"--ioh needs the name of a .zip file, but got {Text.QuotePath(path)}.");
        }

        IohExport export = new(Study.Open(folder, terminal.Warn).Load(), Catalog.BuiltIn, terminal.Warn);
        terminal.WithRuns(Math.Max(1, export.Runs), () => export.Done, () =>
            AtomicFile.Write(path, stream => export.Write(stream, threads, terminal.Interrupt)));
        terminal.Interrupt.ThrowIfCancellationRequested();
        terminal.Warn($"Wrote {Plural.Of(export.Done, "run")} to {Text.QuotePath(path)}, each environment as a run of its own.");
    }
}
