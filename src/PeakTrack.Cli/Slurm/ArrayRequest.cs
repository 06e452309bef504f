namespace PeakTrack.Cli.Slurm;

/// <summary>How the user wants the job array.</summary>
/// <param name="MostTasks">The most tasks; the cluster's limit may be lower.</param>
/// <param name="MostRunning">The most tasks at once, if limited.</param>
/// <param name="Threads">The runs at once in a task; its allocated CPUs when null.</param>
/// <param name="SbatchOptions">Passed to sbatch as they are.</param>
internal sealed record ArrayRequest(int MostTasks, int? MostRunning, int? Threads, IReadOnlyList<string> SbatchOptions)
{
    private const string SubmitsNothing = "It would submit nothing.";

    /// <summary>The other short options without a value, after which a word may go on with more, as in -HQ.</summary>
    private const string Switches = "HOsv";

    private static readonly (string Long, char? Short, string Advice)[] Reserved =
    [
        ("--array", 'a', "Use --tasks and --max-running, before the --."),
        ("--wait", 'W', "Put --wait before the --."),
        ("--clusters", 'M', "Set SLURM_CLUSTERS, so that squeue looks at the same cluster."),
        ("--wrap", null, "The job's command is PeakTrack's."),
        ("--quiet", 'Q', "It would hide the job's number."),
        ("--test-only", null, SubmitsNothing),
        ("--help", 'h', SubmitsNothing),
        ("--usage", null, SubmitsNothing),
        ("--version", 'V', SubmitsNothing),
    ];

    /// <summary>Refuses the options of sbatch that would break the accounting of runs.</summary>
    public static ArrayRequest Of(int mostTasks, int? mostRunning, int? threads, IReadOnlyList<string> options)
    {
        bool mayBeValue = false;
        foreach (string word in options)
        {
            bool isOption = word is ['-', _, ..] and not "--";
            if (word is "--" or ":" || !(isOption || mayBeValue))
            {
                throw new InputException($"{Text.Quote(word)} is no option of sbatch. The job's command is PeakTrack's.");
            }

            foreach ((string name, char? letter, string advice) in Reserved)
            {
                if (isOption && Means(word, name, letter))
                {
                    string typed = word == name ? "" : $", as in {Text.Quote(word)},";
                    throw new InputException($"sbatch's {name}{typed} cannot be passed through. {advice}");
                }
            }

            mayBeValue = isOption && !word.Contains('=', StringComparison.Ordinal);
        }

        return new ArrayRequest(mostTasks, mostRunning, threads, options);
    }

    /// <summary>sbatch takes any beginning of a long option for the whole.</summary>
    private static bool Means(string word, string name, char? letter) => word.StartsWith("--", StringComparison.Ordinal)
        ? name.StartsWith(word.Split('=')[0], StringComparison.Ordinal)
        : word.AsSpan(1).TrimStart(Switches) is [var first, ..] && first == letter;
}
