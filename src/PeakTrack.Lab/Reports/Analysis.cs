using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Reports;

/// <summary>An algorithm against the baseline on one problem. Every sign is 1 where the algorithm is the better.</summary>
/// <param name="Pairs">The landscapes that both have met.</param>
/// <param name="SignedRank">The paired test.</param>
/// <param name="SignedRankHolm">The same, corrected over the problem's comparisons. It decides wins and losses.</param>
/// <param name="RankSum">The unpaired test.</param>
/// <param name="RankSumHolm">The same, corrected.</param>
/// <param name="Effect">The chance that a run of the algorithm beats a run of the baseline.</param>
internal sealed record Comparison(
    int Pairs, Evidence SignedRank, Evidence SignedRankHolm, Evidence RankSum, Evidence RankSumHolm, double Effect);

/// <summary>All statistics of one measure in one experiment.</summary>
internal sealed class Analysis
{
    private readonly Dictionary<(string Algorithm, string Problem), Comparison> _comparisons = [];
    private readonly Dictionary<(string Algorithm, string Problem), Summary?> _summaries;
    private readonly Dictionary<string, double> _best;

    public Analysis(ExperimentResults results, string measure)
    {
        (Results, Measure, HigherIsBetter) = (results, measure, results.Design.IsHigherBetter(measure));
        _summaries = results.Design.Pairs().Select(pair => (Algorithm: pair.Algorithm.Label, Problem: pair.Problem.Label))
            .ToDictionary(pair => pair, pair => results.Summarize(pair.Algorithm, pair.Problem, measure));
        Problems = [.. results.Problems.Where(problem => Losses(problem).Length > 0)];
        _best = Problems.ToDictionary(problem => problem, problem => Losses(problem).Min());
        double[][] complete = [.. Problems.Select(Losses).Where(losses => losses.Length == results.Algorithms.Count)];
        Ranking = complete.Length > 1 && results.Algorithms.Count > 1 ? Friedman.Of(complete) : null;
        foreach (string problem in Problems)
        {
            Compare(problem);
        }
    }

    public ExperimentResults Results { get; }

    public string Measure { get; }

    public bool HigherIsBetter { get; }

    /// <summary>The problems that have the measure.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>The ranks of the algorithms' means, the best being 1; null without two algorithms and two problems.</summary>
    public Friedman? Ranking { get; }

    /// <summary>The differences of the runs that met the same landscape.</summary>
    public static Dictionary<int, double> Differences(IDictionary<int, double> first, IDictionary<int, double> second) =>
        first.Where(run => second.ContainsKey(run.Key)).ToDictionary(run => run.Key, run => run.Value - second[run.Key]);

    public Summary? SummaryOf(string algorithm, string problem) => _summaries[(algorithm, problem)];

    /// <summary>Null for the baseline itself, where either has no run, and where the problem changed between their runs.</summary>
    public Comparison? ComparisonOf(string algorithm, string problem) => _comparisons.GetValueOrDefault((algorithm, problem));

    public bool IsBest(string algorithm, string problem) =>
        SummaryOf(algorithm, problem) is { } summary && Loss(summary.Mean) == _best[problem];

    /// <summary>The problems on which the algorithm is significantly better than the baseline, neither, and worse.</summary>
    public (int Wins, int Ties, int Losses) Score(string algorithm)
    {
        int Count(int decision) => Problems.Count(problem => ComparisonOf(algorithm, problem)?.SignedRankHolm.Decision() == decision);
        return (Count(1), Count(0), Count(-1));
    }

    /// <summary>
    /// For each two algorithms, a decision for each problem: 1 if the first is significantly better, and -1 if it is worse. The
    /// correction covers all the pairs on a problem.
    /// </summary>
    public ILookup<(string First, string Second), int> CompareAllPairs()
    {
        List<((string, string) Pair, int Decision)> decisions = [];
        foreach (string problem in Problems)
        {
            var samples = Results.Algorithms.ToDictionary(algorithm => algorithm, algorithm => Sample(algorithm, problem));
            (string First, string Second, Evidence Test)[] pairs =
            [
                .. from first in Results.Algorithms
                   from second in Results.Algorithms.TakeWhile(other => other != first)
                   let gains = Differences(samples[second], samples[first]).Values
                   where gains.Count > 0 && Results.Design.MetSameLandscapes(first, second, problem)
                   select (first, second, Wilcoxon.SignedRank(gains)),
            ];
            foreach (((string first, string second, _), Evidence test) in pairs.Zip(Holm.Adjust(pairs.Select(pair => pair.Test))))
            {
                decisions.AddRange(((first, second), test.Decision()), ((second, first), -test.Decision()));
            }
        }

        return decisions.ToLookup(each => each.Pair, each => each.Decision);
    }

    private SortedList<int, double> Sample(string algorithm, string problem) =>
        new(Results.GetSample(algorithm, problem, Measure).ToDictionary(run => run.Key, run => Loss(run.Value)));

    private double Loss(double value) => HigherIsBetter ? -value : value;

    private double[] Losses(string problem) =>
        [.. Results.Algorithms.Select(algorithm => SummaryOf(algorithm, problem)).OfType<Summary>()
            .Select(summary => Loss(summary.Mean))];

    private void Compare(string problem)
    {
        SortedList<int, double> baseline = Sample(Results.Design.Baseline, problem);
        var others = (
            from algorithm in Results.Algorithms
            let sample = Sample(algorithm, problem)
            where algorithm != Results.Design.Baseline && sample.Count > 0 && baseline.Count > 0
                && Results.Design.MetSameLandscapes(algorithm, Results.Design.Baseline, problem)
            let gains = Differences(baseline, sample).Values
            select (
                Label: algorithm, Pairs: gains.Count, Paired: Wilcoxon.SignedRank(gains),
                Unpaired: Wilcoxon.RankSum(baseline.Values, sample.Values),
                Effect: Wilcoxon.ChanceOfHigher(baseline.Values, sample.Values))).ToArray();
        Evidence[] paired = Holm.Adjust(others.Select(other => other.Paired));
        Evidence[] unpaired = Holm.Adjust(others.Select(other => other.Unpaired));
        foreach ((int i, var other) in others.Index())
        {
            _comparisons[(other.Label, problem)] =
                new Comparison(other.Pairs, other.Paired, paired[i], other.Unpaired, unpaired[i], other.Effect);
        }
    }
}
