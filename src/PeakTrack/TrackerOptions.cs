namespace PeakTrack;

/// <summary>Whether higher or lower values are better.</summary>
public enum Goal
{
    /// <summary>Higher is better.</summary>
    Maximize,

    /// <summary>Lower is better.</summary>
    Minimize,
}

/// <summary>The settings of a run.</summary>
public sealed record TrackerOptions
{
    internal const int MaxConstraints = 1000;
    internal const int MaxBatchWidth = 4096;

    /// <summary>The number of evaluations. Null runs without end.</summary>
    public long? Budget { get; init; }

    /// <summary>The algorithm, with its options.</summary>
    public Algorithm Algorithm { get; init; } = Algorithm.Default;

    /// <summary>Makes the run repeatable. When null, one is drawn and shown in <see cref="Tracker.Seed"/>.</summary>
    public long? Seed { get; init; }

    /// <summary>Promises that every change will be announced, so that no evaluation is spent on detecting one.</summary>
    public bool Informed { get; init; }

    /// <summary>How many constraint values each <see cref="Evaluation"/> carries.</summary>
    public int Constraints { get; init; }

    /// <summary>Points to evaluate first and to search from.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Guesses { get; init; } = [];

    /// <summary>
    /// Asks the algorithm for batches that keep this many workers busy. Unlike the number of workers, it changes the run.
    /// </summary>
    public int BatchWidth { get; init; } = 1;

    internal void Validate(SearchSpace space)
    {
        ArgumentNullException.ThrowIfNull(Algorithm);
        Algorithm.Validate();
        Require.InRange(Budget ?? 1, 1, long.MaxValue, "The budget");
        Require.InRange(Constraints, 0, MaxConstraints, "The number of constraints");
        Require.InRange(BatchWidth, 1, MaxBatchWidth, "The batch width");
        for (int i = 0; i < Guesses.Count; i++)
        {
            space.CheckPoint(Guesses[i], $"Guess {i + 1}");
        }
    }
}
