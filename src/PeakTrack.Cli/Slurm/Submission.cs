using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Slurm;

/// <summary>
/// The folder of one job array: its script, its own copy of the experiment, the runs of each task, and the logs. The folder's
/// unique name shows in the queue as part of the script's path, so no job id has to be kept, and none can be mistaken.
/// </summary>
internal sealed class Submission(string folder)
{
    public const string TaskOption = "--slurm-task";

    public string Script => Path.Combine(folder, "job.sh");

    /// <summary>For sbatch's --output, in which % starts a pattern.</summary>
    public string LogPattern => Path.Combine(folder.Replace("%", "%%", StringComparison.Ordinal), "%a.log");

    private string TaskList => Path.Combine(folder, "tasks.txt");

    private string ExperimentCopy => Path.Combine(folder, "experiment.toml");

    public static string RootOf(Study study) => Path.GetFullPath(Path.Combine(study.Folder, "slurm"));

    public static IEnumerable<Submission> All(Study study) =>
        Directory.EnumerateDirectories(RootOf(study)).Select(path => new Submission(path));

    public static Submission Create(Study study, Grid experiment, IEnumerable<IEnumerable<PlannedRun>> tasks, int? threads)
    {
        Submission submission = new(Path.Combine(RootOf(study), Guid.CreateVersion7().ToString("N")));
        AtomicFile.Write(submission.ExperimentCopy, experiment.Source);
        AtomicFile.Write(submission.TaskList,
            string.Concat(tasks.Select(task => $"{string.Join(' ', task.Select(run => run.Id))}\n")));
        string[] command = [.. ThisTool(), "experiment", submission.ExperimentCopy, "--out", Path.GetFullPath(study.Folder)];
        string cpus = threads is { } count ? Text.Of(count) : "\"${SLURM_CPUS_PER_TASK:-1}\"";
        AtomicFile.Write(submission.Script, $"""
            #!/bin/sh
            cd {Quote(Environment.CurrentDirectory)} || exit 1
            exec {string.Join(' ', command.Select(Quote))} --threads {cpus} {TaskOption} "$SLURM_ARRAY_TASK_ID"

            """);
        return submission;
    }

    public static Submission Holding(string experimentCopy) => new(Path.GetDirectoryName(Path.GetFullPath(experimentCopy))!);

    /// <summary>A task's share of the plan.</summary>
    public IReadOnlyList<PlannedRun> RunsOf(int task, IReadOnlyList<PlannedRun> plan)
    {
        string[] ids = ReadTasks().ElementAtOrDefault(task) ?? [];
        PlannedRun[] runs = [.. plan.IntersectBy(ids, run => run.Id)];
        return runs.Length == ids.Length
            ? runs
            : throw new InputException("The tool or the job's files have changed since the job was submitted. Submit it again.");
    }

    /// <summary>The ids of the runs that its tasks in the queue will still do.</summary>
    public IEnumerable<string> QueuedRuns(IReadOnlyList<QueuedTask> queue)
    {
        string ending = $"/{Path.GetFileName(folder)}/{Path.GetFileName(Script)}";
        HashSet<int> queued =
            [.. queue.Where(task => task.Script.EndsWith(ending, StringComparison.Ordinal)).Select(task => task.Index)];
        return queued.Count == 0 ? [] : ReadTasks().Where((_, index) => queued.Contains(index)).SelectMany(ids => ids);
    }

    private IEnumerable<string[]> ReadTasks() => File.ReadLines(TaskList).Select(line => line.Split(' '));

    private static string[] ThisTool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
        : [Environment.ProcessPath!];

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
