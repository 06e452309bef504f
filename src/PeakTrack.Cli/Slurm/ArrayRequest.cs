namespace PeakTrack.Cli.Slurm;

/// <summary>How the user wants the job array.</summary>
/// <param name="MostTasks">The most tasks; the cluster's limit may be lower.</param>
/// <param name="MostRunning">The most tasks at once, if limited.</param>
/// <param name="Threads">The runs at once in a task; its allocated CPUs when null.</param>
/// <param name="SbatchOptions">Passed to sbatch as they are.</param>
internal sealed record ArrayRequest(int MostTasks, int? MostRunning, int? Threads, IReadOnlyList<string> SbatchOptions)
{
    private static readonly (string Long, string? Short, string Advice)[] Reserved =
    [
        ("--array", "-a", "Use --tasks and --max-running, before the --."),
        ("--wait", "-W", "Put --wait before the --."),
        ("--clusters", "-M", "Set SLURM_CLUSTERS, so that squeue looks at the same cluster."),
        ("--wrap", null, "The job's command is PeakTrack's."),
        ("--test-only", null, "It would submit nothing."),
    ];

    /// <summary>Refuses the options of sbatch that would break the accounting of runs.</summary>
    public static ArrayRequest Of(int mostTasks, int? mostRunning, int? threads, IReadOnlyList<string> options)
    {
        foreach ((string name, string? letter, string advice) in Reserved)
        {
            if (options.Any(option =>
                option.Split('=')[0] == name || (letter is not null && option.StartsWith(letter, StringComparison.Ordinal))))
            {
                throw new InputException($"sbatch's {name} cannot be passed through. {advice}");
            }
        }

        return new ArrayRequest(mostTasks, mostRunning, threads, options);
    }
}
