namespace PeakTrack.Lab;

/// <summary>What one run measured.</summary>
/// <param name="Evaluations">The evaluations spent.</param>
/// <param name="Measures">The figures, by name, starting with <c>offlineError</c> and <c>errorBeforeChange</c>.</param>
/// <param name="ErrorCurve">The current error at up to 100 even steps through an environment, averaged over the environments.</param>
public sealed record RunResult(long Evaluations, IReadOnlyDictionary<string, double> Measures, IReadOnlyList<CurvePoint> ErrorCurve)
{
    /// <summary>
    /// For a run over a whole suite, each problem's result in the order of <see cref="Benchmark.GetProblems"/>; else empty.
    /// </summary>
    public IReadOnlyList<RunResult> Problems { get; init; } = [];

    /// <summary>The result of a run over these problems, in which each has the same weight.</summary>
    internal static RunResult Over(RunResult[] problems)
    {
        if (problems is [var only])
        {
            return only;
        }

        OrderedDictionary<string, double> means = new(problems.SelectMany(problem => problem.Measures)
            .GroupBy(measure => measure.Key, measure => measure.Value, (name, values) =>
                KeyValuePair.Create(name, values.Average())));
        CurvePoint[] curve = [.. Enumerable.Range(0, problems.Min(problem => problem.ErrorCurve.Count)).Select(i => new CurvePoint(
            (int)problems.Average(problem => problem.ErrorCurve[i].Evaluations),
            problems.Average(problem => problem.ErrorCurve[i].Error)))];
        return new RunResult(problems.Sum(problem => problem.Evaluations), means, curve) { Problems = problems };
    }
}

/// <summary>A point of an error curve.</summary>
/// <param name="Evaluations">The evaluations since the latest change.</param>
/// <param name="Error">The current error.</param>
public readonly record struct CurvePoint(int Evaluations, double Error);
