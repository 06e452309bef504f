using PeakTrack.Algorithms;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Runs;

namespace PeakTrack.Lab;

/// <summary>
/// One run of an algorithm on a benchmark. The landscape depends on the seed and the number, never on the algorithm.
/// </summary>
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

    /// <inheritdoc cref="TrackerOptions.Live"/>
    /// <remarks>On <see cref="Plants"/>, it is true for every algorithm that can run live.</remarks>
    public bool Live
    {
        get => field || (Benchmark.IsLive && Algorithm.CanRunLive);
        init;
    }

    /// <summary>
    /// Executes runs side by side. The results are in the order of the runs, and the same for any number of threads.
    /// </summary>
    /// <param name="runs">The runs.</param>
    /// <param name="threads">The most runs at once; all cores when null.</param>
    /// <param name="finished">Called, from any thread, when a run has ended.</param>
    /// <param name="cancellationToken">Abandons the runs under way.</param>
    public static IReadOnlyList<RunResult> ExecuteAll(
        IReadOnlyList<BenchmarkRun> runs, int? threads = null, Action<BenchmarkRun, RunResult>? finished = null,
        CancellationToken cancellationToken = default)
    {
        // A suite's problems are jobs of their own, so that even one run uses all cores.
        IReadOnlyList<Benchmark>[] problems = [.. runs.Select(run => run.Benchmark.GetProblems())];
        (int Run, int Problem)[] jobs = [.. problems.SelectMany((list, run) => list.Select((_, problem) => (run, problem)))];
        RunResult[][] parts = [.. problems.Select(list => new RunResult[list.Count])];
        int[] left = [.. problems.Select(list => list.Count)];
        var results = new RunResult[runs.Count];
        Cores.For(jobs.Length, threads, job =>
        {
            (int i, int problem) = jobs[job];
            parts[i][problem] = (runs[i] with { Benchmark = problems[i][problem] }).Execute(cancellationToken);
            if (Interlocked.Decrement(ref left[i]) == 0)
            {
                results[i] = RunResult.Over(parts[i]);
                finished?.Invoke(runs[i], results[i]);
            }
        }, cancellationToken);
        return results;
    }

    /// <summary>Executes this run. On a whole suite it visits each problem once, and its measures are the means over them.</summary>
    /// <exception cref="InputException">An option is out of its range.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public RunResult Execute(CancellationToken cancellationToken = default) => Execute([], cancellationToken);

    /// <summary>The same run with another algorithm, which is live only if it can be.</summary>
    internal BenchmarkRun With(Algorithm other) => this with { Algorithm = other, Live = Live && other.CanRunLive };

    /// <summary>Executes this run while the observers watch.</summary>
    internal RunResult Execute(IReadOnlyList<IRunObserver> observers, CancellationToken cancellationToken)
    {
        Benchmark.Validate();
        return RunResult.Over([.. Benchmark.GetProblems().Select(problem => Execute(problem, observers, cancellationToken))]);
    }

    private RunResult Execute(Benchmark problem, IReadOnlyList<IRunObserver> watching, CancellationToken cancellationToken)
    {
        RandomSource random = new RandomSource(Seed).Fork(Number);
        Landscape landscape = problem.CreateLandscapeOfRun(Number, random.Fork("landscape"));
        IReadOnlyList<Measure> measures = problem.CreateMeasures();
        IRunObserver[] observers = [.. watching, .. measures.OfType<IRunObserver>()];
        ErrorMeter errors = new(landscape);
        Evaluator evaluator = new(landscape, errors, observers, random.Fork("noise"));
        Tracker tracker = new(landscape.Space, Goal.Maximize, new TrackerOptions
        {
            Algorithm = Algorithm,
            Seed = (long)random.Fork("algorithm").NextBits(),
            Budget = Enumerable.Range(0, landscape.Environments).Sum(environment => (long)landscape.LengthOf(environment)),
            Informed = Informed,
            Live = Live,
            Guesses = landscape.Start is { } guess ? [guess] : [],
            MaxStep = Live ? landscape.MaxStep : null,
            Constraints = (landscape as ConstrainedLandscape)?.Constraints ?? 0,
            Context = (landscape as ConstrainedLandscape)?.Conditions ?? [],
        });

        Array.ForEach(observers, observer => observer.RunBegan(errors));
        int steps = Math.Min(CurvePoints, landscape.Period);
        CurvePoint[] curve =
            [.. Enumerable.Range(1, steps).Select(step => new CurvePoint((int)((long)step * landscape.Period / steps), 0))];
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

            if (landscape.Time is { } seconds)
            {
                tracker.NotifyTime(seconds);
            }

            Array.ForEach(observers, observer => observer.EnvironmentBegan(environment, landscape, tracker));
            (long start, long length) = (tracker.Evaluations, landscape.LengthOf(environment));
            foreach (ref CurvePoint point in curve.AsSpan())
            {
                // Under jitter a point of the curve is at the same share of each environment, rounded up.
                long until = start + (((point.Evaluations * length) + landscape.Period - 1) / landscape.Period);
                while (tracker.Evaluations < until)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    evaluator.Advance(tracker, until - tracker.Evaluations);
                }

                point = point with { Error = point.Error + (errors.CurrentError / landscape.Environments) };
            }

            errors.EndEnvironment();
            Array.ForEach(observers, observer => observer.EnvironmentEnded(environment, landscape, tracker));
            foreach (Measure measure in measures)
            {
                measure.Observe(landscape, tracker);
            }
        }

        return new RunResult(tracker.Evaluations, new OrderedDictionary<string, double>(
        [
            new(MeasureNames.OfflineError, errors.OfflineError),
            new(MeasureNames.ErrorBeforeChange, errors.ErrorBeforeChange),
            .. measures.SelectMany(measure => measure.GetResults()),
        ]), curve);
    }
}
