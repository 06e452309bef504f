using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace PeakTrack.Cli.Link;

/// <summary>
/// A program, its descendants and its orphans. Those have a new parent, but are known by the standard input or output that they
/// inherited; a daemon, which lets go of both, is spared. Only Linux shows all this: elsewhere the program's tree is just killed.
/// </summary>
internal sealed class ProcessFamily(Process program, params Stream[] programStreams)
{
    private const int Terminate = 15, MillisecondsBetweenLooks = 5;

    /// <summary>Time for srun, ssh or docker to end their work elsewhere, which a kill would leave running.</summary>
    private const int GraceMilliseconds = 3000;

    /// <summary>Names such as pipe:[1234], taken while our ends are still open.</summary>
    private readonly string[] _pipes = OperatingSystem.IsLinux()
        ? [.. programStreams.OfType<PipeStream>()
            .Select(pipe => TargetOf($"/proc/self/fd/{Text.Of(pipe.SafePipeHandle.DangerousGetHandle())}")).OfType<string>()]
        : [];

    private List<Member>? _asked;
    private long _deadline;

    /// <summary>For when we are about to be ended ourselves, and cannot wait.</summary>
    public static void AskAllToStop() => AskToStop(WithDescendants(process => process.Parent == Environment.ProcessId));

    /// <summary>Starts the grace, unless it has begun.</summary>
    public void AskToStop()
    {
        if (_asked is null)
        {
            (_asked, _deadline) = (Members(known: []), Environment.TickCount64 + GraceMilliseconds);
            AskToStop(_asked);
        }
    }

    /// <summary>Asks them to stop, and kills those that are left after the grace.</summary>
    public void End()
    {
        AskToStop();
        while (_asked!.Exists(member => Read(member.Id)?.Started == member.Started) && Environment.TickCount64 < _deadline)
        {
            Thread.Sleep(MillisecondsBetweenLooks);
        }

        // They may have started others meanwhile.
        List<Member> left = _asked.Count == 0 ? [] : Members(_asked);
        foreach (int id in left.Select(member => member.Id).Union(program.HasExited ? [] : [program.Id]))
        {
            Kill(id);
        }
    }

    private static void AskToStop(List<Member> members) => members.ForEach(member => _ = Signal(member.Id, Terminate));

    private static List<Member> WithDescendants(Func<Member, bool> isRoot)
    {
        if (!OperatingSystem.IsLinux())
        {
            return [];
        }

        Member[] all = [.. Directory.GetDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id) ? Read(id) : null)
            .OfType<Member>().Where(process => process.Id != Environment.ProcessId)];
        ILookup<int, Member> children = all.ToLookup(process => process.Parent);
        List<Member> members = [.. all.Where(isRoot)];
        for (int i = 0; i < members.Count; i++)
        {
            members.AddRange([.. children[members[i].Id].Except(members)]);
        }

        return members;
    }

    /// <summary>Null once the process has ended, also if nobody has reaped it. See proc_pid_stat(5).</summary>
    private static Member? Read(int id)
    {
        try
        {
            string stat = File.ReadAllText($"/proc/{Text.Of(id)}/stat");
            string[] fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            return fields is [] or ["Z" or "X", ..]
                ? null
                : new(id, int.Parse(fields[1], CultureInfo.InvariantCulture), fields[19]);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Kill(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            process.Kill(entireProcessTree: true);
        }
        catch (Exception failure)
            when (failure is ArgumentException or InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has ended meanwhile, or belongs to another user, as under sudo.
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

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int id, int signal);

    private List<Member> Members(List<Member> known) => WithDescendants(process =>
        (process.Id == program.Id && !program.HasExited)
        || known.Exists(member => (member.Id, member.Started) == (process.Id, process.Started))
        || _pipes.Contains(TargetOf($"/proc/{Text.Of(process.Id)}/fd/0"))
        || _pipes.Contains(TargetOf($"/proc/{Text.Of(process.Id)}/fd/1")));

    /// <summary>The time of its start tells a process from a later one with the same id.</summary>
    private sealed record Member(int Id, int Parent, string Started);
}
