using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;

namespace PeakTrack.Cli.Link;

/// <summary>
/// The processes that a program leaves behind. They have a new parent by then, but are known by the standard input or output
/// that they inherited; a daemon, which lets go of both, is spared. Only Linux shows this.
/// </summary>
internal sealed class Orphans(params Stream[] programStreams)
{
    /// <summary>Names such as pipe:[1234], taken while our ends are still open.</summary>
    private readonly string[] _pipes = OperatingSystem.IsLinux()
        ? [.. programStreams.OfType<PipeStream>()
            .Select(pipe => TargetOf($"/proc/self/fd/{Text.Of(pipe.SafePipeHandle.DangerousGetHandle())}")).OfType<string>()]
        : [];

    /// <summary>Ends them with their own children.</summary>
    public void End()
    {
        foreach (string folder in _pipes.Length == 0 ? [] : Directory.GetDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id) && id != Environment.ProcessId
                && (_pipes.Contains(TargetOf($"{folder}/fd/0")) || _pipes.Contains(TargetOf($"{folder}/fd/1"))))
            {
                End(id);
            }
        }
    }

    private static void End(int id)
    {
        try
        {
            using var orphan = Process.GetProcessById(id);
            orphan.Kill(entireProcessTree: true);
        }
        catch (Exception failure)
            when (failure is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended meanwhile, or is not ours to end.
        }
    }

    private static string? TargetOf(string link)
    {
        try
        {
            return new FileInfo(link).LinkTarget;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
