using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Reports;

/// <summary>The tables of an experiment, for programs: one observation a row, with all digits.</summary>
internal static class CsvTables
{
    public static string Runs(ExperimentResults results) => Write(
        ["algorithm", "problem", "run", "evaluations", "measure", "value"],
        from problem in results.Problems
        from algorithm in results.Algorithms
        from run in results.GetRuns(algorithm, problem)
        from measure in run.Value.Measures
        select new object?[] { algorithm, problem, run.Key, run.Value.Evaluations, measure.Key, measure.Value });

    public static string Summaries(IEnumerable<Analysis> analyses) => Write(
        ["algorithm", "problem", "measure", "runs", "mean", "sd", "se", "median"],
        from analysis in analyses
        from problem in analysis.Problems
        from algorithm in analysis.Results.Algorithms
        let s = analysis.SummaryOf(algorithm, problem)
        where s is not null
        select new object?[]
        {
            algorithm, problem, analysis.Measure, s.Count, s.Mean, s.StandardDeviation, s.StandardError, s.Median,
        });

    public static string Comparisons(IEnumerable<Analysis> analyses) => Write(
        ["algorithm", "problem", "measure", "baseline", "pairs", "signedRankP", "signedRankHolmP", "rankSumP", "rankSumHolmP",
            "effect", "outcome"],
        from analysis in analyses
        from problem in analysis.Problems
        from algorithm in analysis.Results.Algorithms
        let c = analysis.ComparisonOf(algorithm, problem)
        where c is not null
        select new object?[]
        {
            algorithm, problem, analysis.Measure, analysis.Results.Design.Baseline, c.Pairs, c.SignedRank.P,
            c.SignedRankHolm.P, c.RankSum.P, c.RankSumHolm.P, c.Effect,
            c.SignedRankHolm.Decision() switch { 1 => "win", -1 => "loss", _ => "tie" },
        });

    public static string Rankings(IEnumerable<Analysis> analyses) => Write(
        ["algorithm", "measure", "wins", "ties", "losses", "meanRank", "friedmanChiSquared", "friedmanP"],
        from analysis in analyses
        from algorithm in analysis.Results.Algorithms.Index()
        let score = analysis.Score(algorithm.Item)
        let ranking = analysis.Ranking
        select new object?[]
        {
            algorithm.Item, analysis.Measure, score.Wins, score.Ties, score.Losses, ranking?.MeanRanks[algorithm.Index],
            ranking?.ChiSquared, ranking?.P,
        });

    public static string Curves(IEnumerable<LineChart> curves) => Write(
        ["algorithm", "problem", "evaluations", "runs", "mean", "se", "median"],
        from chart in curves
        from line in chart.Lines
        from point in line.Points
        let e = point.Y
        select new object?[] { line.Label, chart.Title, (int)point.X, e.Count, e.Mean, e.StandardError, e.Median });

    public static string Settings(Design design) => Write(
        ["kind", "label", "name", "option", "value"],
        from side in new[]
        {
            (Kind: "algorithm", Variants: Shown.Algorithms(design)), (Kind: "problem", Variants: Shown.Problems(design)),
        }
        from variant in side.Variants
        let facts = side.Kind == "algorithm"
            ? new (string Key, object? Value)[]
            {
                ("informed", variant.Informed), ("live", variant.Live ? true : null), ("revision", variant.Revision),
            }
            : [("seed", design.Seed), ("revision", variant.Revision), ("version", variant.Version),
                ("whyNotComparable", variant.WhyNotComparable)]
        from option in variant.Options.Select(option => (option.Key, Value: (object?)option.Value)).Concat(facts)
        where option.Value is not null
        select new object?[] { side.Kind, variant.Label, variant.Name, option.Key, option.Value });

    public static string Write(string[] header, IEnumerable<object?[]> rows) =>
        string.Concat(rows.Prepend([.. header]).Select(row => $"{Csv.Row(row)}\n"));
}
