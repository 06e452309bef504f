using System.Diagnostics;
using System.Text.Json;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Slurm;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;

namespace PeakTrack.Cli.Commands;

/// <summary>Submits the runs that are neither stored nor in the queue, and waits for them if asked.</summary>
internal sealed class SlurmStudy(Terminal terminal, StudyRun run, Grid experiment, ArrayRequest request)
{
    private const int MostFailedPolls = 5;

    // Five minutes, since sbatch itself keeps trying for about two when the controller is busy.
    private const int MostTurnAttempts = 300;
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1), LongestPause = TimeSpan.FromMinutes(1);

    private string? _job;
    private int _submitted, _alreadyQueued;

    /// <summary>Whether the jobs that were waited for ended with runs missing.</summary>
    public bool HasFailed { get; private set; }

    private Study Study => run.Study;

    public void Submit(IReadOnlyList<PlannedRun> plan, bool wait)
    {
        IReadOnlyList<PlannedRun> missing = SubmitMissing(plan);
        if (missing.Count > 0 && !wait)
        {
            return;
        }

        int done = 0;
        run.WasInterrupted = !terminal.WithRuns(missing.Count, () => done, () => Wait(missing, left => done = missing.Count - left));
        run.Report();
        int lost = Study.Store.FindMissing(missing).Count;
        HasFailed = lost > 0 && !run.WasInterrupted;
        if (run.WasInterrupted)
        {
            terminal.Warn("Interrupted. The jobs go on; scancel ends them.");
        }
        else if (HasFailed)
        {
            terminal.Fail($"The jobs ended with {Plural.Of(lost, "run")} missing. "
                + $"The logs are in {Text.QuotePath(Submission.RootOf(Study))}, "
                + "and the same command submits the rest.");
        }
    }

    public void WriteJson(Utf8JsonWriter writer)
    {
        writer.WriteString("job", _job);
        writer.WriteNumber("submitted", _submitted);
        writer.WriteNumber("alreadyQueued", _alreadyQueued);
    }

    private IReadOnlyList<PlannedRun> SubmitMissing(IReadOnlyList<PlannedRun> plan)
    {
        // Held until the job is in the queue, so that two commands at once cannot both submit a run.
        using FileStream turn = AwaitTurn();

        // The queue comes first: a task that ends in between is then seen in one of the two.
        HashSet<string> queued = QueuedRuns();
        IReadOnlyList<PlannedRun> missing = Study.Store.FindMissing(plan);
        PlannedRun[] open = [.. missing.Where(planned => !queued.Contains(planned.Id))];
        (_submitted, _alreadyQueued) = (open.Length, missing.Count - open.Length);
        if (_alreadyQueued > 0)
        {
            terminal.Warn($"{Plural.Of(_alreadyQueued, "run is", "runs are")} in the queue already.");
        }

        if (open.Length > 0)
        {
            SubmitArray(open);
        }

        return missing;
    }

    private FileStream AwaitTurn()
    {
        string path = Path.Combine(Directory.CreateDirectory(Submission.RootOf(Study)).FullName, "lock");
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && attempt < MostTurnAttempts)
            {
                if (attempt == 1)
                {
                    terminal.Warn($"Waiting for another command that is submitting to {Text.QuotePath(Study.Folder)}.");
                }

                terminal.Interrupt.WaitHandle.WaitOne(ShortestPause);
                terminal.Interrupt.ThrowIfCancellationRequested();
            }
        }
    }

    private void SubmitArray(PlannedRun[] runs)
    {
        int tasks = Math.Min(runs.Length, Math.Min(request.MostTasks, SlurmClient.GetArrayLimit()));
        if (tasks == 0)
        {
            throw new InputException("This cluster allows no job arrays (MaxArraySize is 0). Submit jobs of your own with --shard.");
        }

        // Dealt out like cards, the runs of a slow cell spread over the tasks.
        var dealt = runs.Index().GroupBy(planned => planned.Index % tasks, planned => planned.Item);
        Submission submission = Submission.Create(Study, experiment, dealt, request.Threads);

        // Of two equal options sbatch takes the later, so the user's replace the first ones here.
        string[] cpus = request.Threads is { } threads ? [$"--cpus-per-task={threads}"] : [];
        string array = $"--array=0-{tasks - 1}{(request.MostRunning is { } most ? $"%{most}" : "")}";
        string[] options =
            [array, "--job-name=peaktrack", $"--output={submission.LogPattern}", .. cpus, .. request.SbatchOptions];
        _job = SlurmClient.Submit(options, submission.Script);
        terminal.Warn($"Submitted {Plural.Of(runs.Length, "run")} as job {_job}, in {Plural.Of(tasks, "task")}.");
    }

    private HashSet<string> QueuedRuns()
    {
        IReadOnlyList<QueuedTask> queue = SlurmClient.GetQueue();
        return [.. Submission.All(Study).SelectMany(submission => submission.QueuedRuns(queue))];
    }

    /// <summary>Asks ever less often, as squeue's manual demands, and outlasts a controller that is briefly away.</summary>
    private void Wait(IReadOnlyList<PlannedRun> missing, Action<int> left)
    {
        long start = Stopwatch.GetTimestamp();
        for (int failures = 0; ;)
        {
            terminal.Interrupt.WaitHandle.WaitOne(
                TimeSpan.FromTicks(Math.Clamp(Stopwatch.GetElapsedTime(start).Ticks / 5, ShortestPause.Ticks, LongestPause.Ticks)));
            terminal.Interrupt.ThrowIfCancellationRequested();
            left(run.CountMissing(missing));
            try
            {
                if (!QueuedRuns().Overlaps(missing.Select(planned => planned.Id)))
                {
                    return;
                }

                failures = 0;
            }
            catch (IOException failure) when (++failures < MostFailedPolls)
            {
                terminal.Warn($"{failure.Message} Trying again.");
            }
        }
    }
}
