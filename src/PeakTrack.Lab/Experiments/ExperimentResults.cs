using PeakTrack.Lab.Experiments;

namespace PeakTrack.Lab;

/// <summary>The runs of an experiment. Algorithms and problems go by their labels.</summary>
public sealed class ExperimentResults
{
    private readonly Dictionary<(string Algorithm, string Problem), SortedList<int, RunResult>> _runs = [];

    /// <param name="design">The experiment.</param>
    /// <param name="read">Gives the run of a cell's key and a number, or null if it is missing.</param>
    internal ExperimentResults(Design design, Func<string, int, RunResult?> read)
    {
        foreach ((Variant algorithm, Variant problem) in design.Pairs())
        {
            string key = design.CellOf(algorithm, problem).GetKey();
            SortedList<int, RunResult> runs = _runs[(algorithm.Label, problem.Label)] = [];
            for (int number = 1; number <= design.Runs; number++)
            {
                if (read(key, number) is { } run)
                {
                    runs.Add(number, run);
                }
            }
        }

        Design = design;
        Algorithms = [.. design.Algorithms.Select(algorithm => algorithm.Label)];
        Problems = [.. design.Problems.Select(problem => problem.Label)];
        Measures = [.. _runs.Values.SelectMany(runs => runs.Values).SelectMany(run => run.Measures.Keys).Distinct()];
    }

    /// <summary>The labels of the algorithms, in the file's order.</summary>
    public IReadOnlyList<string> Algorithms { get; }

    /// <summary>The labels of the problems, in the file's order.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>The names of the measures that at least one problem has.</summary>
    public IReadOnlyList<string> Measures { get; }

    internal Design Design { get; }

    internal int MissingRuns => _runs.Values.Sum(runs => Design.Runs - runs.Count);

    /// <summary>The runs of an algorithm on a problem, by their number. Runs of the same number met the same landscape.</summary>
    /// <exception cref="InputException">There is no such label.</exception>
    public IReadOnlyDictionary<int, RunResult> GetRuns(string algorithm, string problem) =>
        _runs.GetValueOrDefault((algorithm, problem))
        ?? _runs[(Labels.Find(Algorithms, algorithm, "algorithm"), Labels.Find(Problems, problem, "problem"))];

    /// <summary>Summarizes a measure over the runs; null where the problem does not have it.</summary>
    /// <exception cref="InputException">There is no such label, or no problem has the measure.</exception>
    public Summary? Summarize(string algorithm, string problem, string measure) =>
        GetSample(algorithm, problem, Labels.Find(Measures, measure, "measure")) is { Count: > 0 } sample
            ? Summary.Of(sample.Values)
            : null;

    /// <summary>A measure's values by run number, without the runs in which it is undefined.</summary>
    internal SortedList<int, double> GetSample(string algorithm, string problem, string measure) => new(GetRuns(algorithm, problem)
        .Select(run => (run.Key, Value: run.Value.Measures.GetValueOrDefault(measure, double.NaN)))
        .Where(run => !double.IsNaN(run.Value))
        .ToDictionary());

    /// <summary>The error curve, summarized over the runs at each of its points.</summary>
    internal IReadOnlyList<(int Evaluations, Summary Error)> GetCurve(string algorithm, string problem) =>
    [
        .. from run in GetRuns(algorithm, problem).Values
           from point in run.ErrorCurve
           group point.Error by point.Evaluations into errors
           select (errors.Key, Summary.Of(errors)),
    ];
}
