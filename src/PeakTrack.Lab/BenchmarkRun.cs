using PeakTrack.Algorithms;

namespace PeakTrack.Lab;

/// <summary>What one run measured.</summary>
/// <param name="Evaluations">The evaluations spent.</param>
/// <param name="Measures">The figures, by name, starting with <c>offlineError</c> and <c>errorBeforeChange</c>.</param>
/// <param name="ErrorCurve">The current error at up to 100 even steps through an environment, averaged over the environments.</param>
public sealed record RunResult(long Evaluations, IReadOnlyDictionary<string, double> Measures, IReadOnlyList<CurvePoint> ErrorCurve);

/// <summary>A point of an error curve.</summary>
/// <param name="Evaluations">The evaluations since the latest change.</param>
/// <param name="Error">The current error.</param>
public readonly record struct CurvePoint(int Evaluations, double Error);

/// <summary>One run of an algorithm on a benchmark. The landscape depends on the seed and the number, never on the algorithm.</summary>
/// <param name="Benchmark">The problem.</param>
/// <param name="Algorithm">The algorithm.</param>
public sealed record BenchmarkRun(Benchmark Benchmark, Algorithm Algorithm)
{
    private const int CurvePoints = 100;

    /// <summary>The seed of the study.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The run's number in the study, from 1.</summary>
    public int Number { get; init; } = 1;

    /// <summary>Whether changes are announced to the algorithm.</summary>
    public bool Informed { get; init; }

    /// <summary>Executes runs side by side. The results are in the order of the runs, and the same for any number of threads.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="threads">The most runs at once; all cores when null.</param>
    /// <param name="finished">Called, from any thread, when a run has ended.</param>
    /// <param name="cancellationToken">Abandons the runs under way.</param>
    public static IReadOnlyList<RunResult> ExecuteAll(
        IReadOnlyList<BenchmarkRun> runs, int? threads = null, Action<BenchmarkRun, RunResult>? finished = null,
        CancellationToken cancellationToken = default)
    {
        var results = new RunResult[runs.Count];
        Cores.For(runs.Count, threads, i =>
        {
            results[i] = runs[i].Execute(cancellationToken);
            finished?.Invoke(runs[i], results[i]);
        }, cancellationToken);
        return results;
    }

    /// <summary>Executes this run.</summary>
    /// <exception cref="InputException">An option is out of its range.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public RunResult Execute(CancellationToken cancellationToken = default)
    {
        Benchmark.Validate();
        RandomSource random = new RandomSource(Seed).Fork(Number);
        Landscape landscape = Benchmark.CreateLandscape(random.Fork("landscape"));
        IReadOnlyList<Measure> measures = Benchmark.CreateMeasures();
        ErrorMeter errors = new(landscape);
        Func<ReadOnlySpan<double>, double> objective = errors.Evaluate;
        Tracker tracker = new(landscape.Space, Goal.Maximize, new TrackerOptions
        {
            Algorithm = Algorithm,
            Seed = (long)random.Fork("algorithm").NextBits(),
            Budget = (long)landscape.Period * landscape.Environments,
            Informed = Informed,
        });

        int steps = Math.Min(CurvePoints, landscape.Period);
        CurvePoint[] curve = [.. Enumerable.Range(1, steps).Select(step => new CurvePoint((int)((long)step * landscape.Period / steps), 0))];
        for (int environment = 0; environment < landscape.Environments; environment++)
        {
            if (environment > 0)
            {
                landscape.Change();
                errors.BeginEnvironment();
                if (Informed)
                {
                    tracker.NotifyChange();
                }
            }

            foreach (ref CurvePoint point in curve.AsSpan())
            {
                long until = ((long)environment * landscape.Period) + point.Evaluations;
                while (tracker.Evaluations < until)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    tracker.Advance(objective, until - tracker.Evaluations);
                }

                point = point with { Error = point.Error + (errors.CurrentError / landscape.Environments) };
            }

            errors.EndEnvironment();
            foreach (Measure measure in measures)
            {
                measure.Observe(landscape, tracker);
            }
        }

        return new RunResult(tracker.Evaluations, new OrderedDictionary<string, double>(
        [
            new("offlineError", errors.OfflineError),
            new("errorBeforeChange", errors.ErrorBeforeChange),
            .. measures.SelectMany(measure => measure.GetResults()),
        ]), curve);
    }
}
