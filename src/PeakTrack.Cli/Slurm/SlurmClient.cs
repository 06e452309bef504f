using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PeakTrack.Cli.Slurm;

/// <summary>A task that is queued, running or suspended.</summary>
/// <param name="Index">Its index in the array.</param>
/// <param name="Script">The path of its script.</param>
internal sealed record QueuedTask(int Index, string Script);

/// <summary>Calls Slurm's commands, without a shell.</summary>
internal static partial class SlurmClient
{
    /// <summary>The states after which a job does no more. Any other, also one that a later Slurm adds, counts as queued.</summary>
    private static readonly string[] Ended =
        ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"];

    public static int GetArrayLimit() => ParseArrayLimit(Call("scontrol", ["show", "config"]));

    /// <summary>The most tasks in an array that starts at index 0: MaxArraySize, or max_array_tasks if that is lower.</summary>
    public static int ParseArrayLimit(string config) =>
        ArrayLimit().Matches(config).Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(int.MaxValue).Min();

    /// <summary>The user's tasks, in all partitions and states: by default squeue leaves out hidden and suspended ones.</summary>
    public static IReadOnlyList<QueuedTask> GetQueue() =>
        ParseQueue(Call("squeue", ["--me", "--all", "--array", "--states=all", "--noheader", "--format=%K %T %o"]));

    public static IReadOnlyList<QueuedTask> ParseQueue(string lines) =>
    [
        .. from Match line in QueueLine().Matches(lines)
           where !Ended.Contains(line.Groups[2].Value)
           select new QueuedTask(int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture), line.Groups[3].Value),
    ];

    /// <summary>Submits a script, and returns the job's id.</summary>
    public static string Submit(IEnumerable<string> options, string script)
    {
        // Ours come first, so that an option of the user's that lacks its value cannot swallow them.
        string reply = Call("sbatch", ["--parsable", .. options, script]).Trim().Split('\n')[^1];
        return reply.Split(';')[0] is [_, ..] job && job.All(char.IsAsciiDigit)
            ? job
            : throw new IOException($"sbatch gave no job number, but {Text.Quote(reply)}. Check the options after --.");
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})\b", RegexOptions.IgnoreCase)]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]{1,9}) (\S+) (.*)$", RegexOptions.Multiline)]
    private static partial Regex QueueLine();

    /// <summary>Only sbatch reads SBATCH_CLUSTERS, whereas all three commands read SLURM_CLUSTERS.</summary>
    private static void ChooseOneCluster(IDictionary<string, string?> environment)
    {
        environment.Remove("SBATCH_CLUSTERS", out string? ofSbatch);
        environment.Remove("SLURM_CLUSTERS", out string? ofAll);
        (string name, string? cluster) = string.IsNullOrEmpty(ofAll) ? ("SBATCH_CLUSTERS", ofSbatch) : ("SLURM_CLUSTERS", ofAll);
        if (string.IsNullOrEmpty(cluster))
        {
            return;
        }

        if (cluster == "all" || cluster.Contains(',', StringComparison.Ordinal))
        {
            throw new InputException($"--slurm needs one cluster, but {name} is {Text.Quote(cluster)}.");
        }

        environment["SLURM_CLUSTERS"] = cluster;
    }

    private static string Call(string program, string[] arguments)
    {
        ProcessStartInfo start =
            new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // The user's defaults for squeue would hide tasks, which would then be submitted twice; SBATCH_WAIT would block.
        string[] filters = [.. start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))];
        foreach (string name in filters.Append("SBATCH_WAIT"))
        {
            start.Environment.Remove(name);
        }

        ChooseOneCluster(start.Environment);
        try
        {
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new IOException($"{program} failed: {error.Result.Trim().ReplaceLineEndings("; ")}");
        }
        catch (Win32Exception failure)
        {
            throw new InputException($"--slurm needs Slurm's commands, but {program} is not on the PATH.", failure);
        }
    }
}
