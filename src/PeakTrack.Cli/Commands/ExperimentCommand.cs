using System.CommandLine;
using PeakTrack.Cli.Output;
using PeakTrack.Cli.Slurm;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Cli.Commands;

/// <summary><c>peaktrack experiment FILE --out DIR</c>: here, as one shard of several, or on Slurm.</summary>
internal sealed class ExperimentCommand
{
    private const int DefaultTasks = 200;

    private readonly Terminal _terminal;
    private readonly Argument<string> _file = new("FILE") { Description = "The experiment, in TOML" };
    private readonly Argument<string[]> _sbatch = new("SBATCH-OPTIONS") { Description = "With --slurm, after --: options for sbatch" };
    private readonly Option<string> _out = StudyRun.OutOption(), _threads = CommonOptions.Threads();
    private readonly Option<string> _shard = CommonOptions.Value("--shard", "I/N", "Run only part I of N");
    private readonly Option<bool> _slurm = new("--slurm") { Description = "Submit the missing runs as a Slurm job array" };
    private readonly Option<bool> _wait = new("--wait") { Description = "With --slurm: wait for the jobs, and show the results" };
    private readonly Option<string> _tasks =
        CommonOptions.Value("--tasks", "N", $"With --slurm: the most tasks in the array [default: {DefaultTasks}]");
    private readonly Option<string> _running = CommonOptions.Value("--max-running", "N", "With --slurm: the most tasks at once");
    private readonly Option<string> _task = new(Submission.TaskOption) { Hidden = true };
    private readonly Option<bool> _json = CommonOptions.Json(), _rerun = StudyRun.RerunOption();

    private ExperimentCommand(Terminal terminal) => _terminal = terminal;

    public static Command Create(Terminal terminal)
    {
        ExperimentCommand self = new(terminal);
        Command command = new("experiment", "Run a grid of algorithms, problems and runs, and write its tables and figures")
        {
            self._file, self._sbatch, self._out, self._threads, self._shard, self._slurm, self._wait, self._tasks, self._running,
            self._task, self._rerun, self._json,
        };
        command.SetAction(self.Execute);
        return command;
    }

    private static (int Index, int Count) ReadShard(string text)
    {
        if (text.Split('/') is not [var first, var second])
        {
            throw new InputException($"--shard needs I/N, such as 1/4, but got {Text.Quote(text)}.");
        }

        (long index, long count) = (Text.ToWhole(first, "I of --shard"), Text.ToWhole(second, "N of --shard"));
        Require.InRange(count, 1, ExperimentFile.MaxRuns, "N of --shard");
        Require.InRange(index, 1, count, "I of --shard");
        return ((int)index, (int)count);
    }

    private int Execute(ParseResult parsed)
    {
        (string file, string folder) = (parsed.GetRequiredValue(_file), parsed.GetRequiredValue(_out));
        int? threads = parsed.GetInt(_threads, 1, Cores.MaxThreads);
        (int Index, int Count)? shard = parsed.GetValue(_shard) is { } part ? ReadShard(part) : null;
        ArrayRequest? request = ReadSlurmOptions(parsed, threads);
        Grid experiment = Experiment.Read(file).Grid;
        if (parsed.GetInt(_task, 0, int.MaxValue) is { } task)
        {
            return ExecuteTask(Submission.Holding(file), task, experiment, folder, threads);
        }

        StudyRun run = new(_terminal, Study.Create(folder, [experiment], _terminal.Warn, parsed.GetValue(_rerun)));
        IReadOnlyList<PlannedRun> plan = run.Study.Plan;
        SlurmStudy? cluster = request is null ? null : new SlurmStudy(_terminal, run, experiment, request);
        if (cluster is not null)
        {
            cluster.Submit(plan, parsed.GetValue(_wait));
        }
        else if (shard is var (index, count))
        {
            run.Execute(plan.Where((_, i) => i % count == index - 1), threads);
            run.ReportIfComplete();
        }
        else
        {
            run.Execute(plan, threads);
            run.Report();
        }

        Write(run, plan, cluster, parsed.GetValue(_json));
        return cluster is { HasFailed: true } ? ExitStatus.Failed : run.Status;
    }

    /// <summary>The folder's experiment may have been extended since this task was queued, so it stays as it is.</summary>
    private int ExecuteTask(Submission submission, int task, Grid experiment, string folder, int? threads)
    {
        StudyRun run = new(_terminal, Study.Open(folder, _terminal.Warn));
        Design adopted = new StoredCells(run.Study.Store, []).Adopt(experiment.Design, takeOutdated: false);
        run.Execute(submission.RunsOf(task, Grid.Plan([experiment with { Design = adopted }, experiment])), threads);
        run.ReportIfComplete();
        return run.Status;
    }

    private ArrayRequest? ReadSlurmOptions(ParseResult parsed, int? threads)
    {
        string[] options = parsed.GetValue(_sbatch) ?? [];
        if (parsed.GetValue(_slurm))
        {
            int tasks = parsed.GetInt(_tasks, 1, int.MaxValue) ?? DefaultTasks;
            return parsed.GetValue(_shard) is not null
                ? throw new InputException("--slurm divides the runs itself, so it cannot go with --shard.")
                : ArrayRequest.Of(tasks, parsed.GetInt(_running, 1, int.MaxValue), threads, options);
        }

        if (Array.Find<Option>([_wait, _tasks, _running], option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new InputException($"{stray.Name} needs --slurm.");
        }

        return options is [var extra, ..]
            ? throw new InputException(
                $"{Text.Quote(extra)} is one argument too many. There is one FILE, and options for sbatch need --slurm.")
            : null;
    }

    private void Write(StudyRun run, IReadOnlyList<PlannedRun> plan, SlurmStudy? cluster, bool json)
    {
        ExperimentReport? results = run.Results?.Experiments[0];
        if (json)
        {
            _terminal.WriteJson(writer =>
            {
                run.WriteJsonCounts(writer, plan);
                cluster?.WriteJson(writer);
                if (results is not null)
                {
                    ExperimentOutput.WriteJson(writer, results);
                }
            });
            return;
        }

        if (results is not null)
        {
            ExperimentOutput.WriteTables(_terminal, results);
        }

        run.WriteCounts(plan);
    }
}
