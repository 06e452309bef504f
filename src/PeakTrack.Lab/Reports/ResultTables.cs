namespace PeakTrack.Lab;

/// <summary>The tables of an experiment, for people.</summary>
internal static class ResultTables
{
    private const int MostColumns = 6;

    /// <summary>Problems down and algorithms across, or the other way round where that is much narrower.</summary>
    public static Table Of(Analysis analysis)
    {
        (IReadOnlyList<string> algorithms, string baseline) = (analysis.Results.Algorithms, analysis.Results.Design.Baseline);
        List<IReadOnlyList<TableCell>> rows = [["problem", .. algorithms]];
        foreach (string problem in analysis.Problems)
        {
            rows.Add([problem, .. algorithms.Select(algorithm => CellOf(analysis, algorithm, problem))]);
        }

        if (algorithms.Count > 1)
        {
            rows.Add(["win/tie/loss",
                .. algorithms.Select(algorithm => algorithm == baseline ? "baseline" : Score(analysis, algorithm))]);
        }

        if (analysis.Ranking is { } ranking)
        {
            rows.Add(["mean", .. algorithms.Select(algorithm => MeanOverProblems(analysis, algorithm))]);
            rows.Add(["mean rank", .. ranking.MeanRanks.Select(rank => Table.Number(rank, "F2"))]);
        }

        bool turn = algorithms.Count > Math.Max(MostColumns, 2 * analysis.Problems.Count);
        rows[0] = [turn ? "algorithm" : "problem", .. algorithms];
        Table table = new(Caption(analysis), rows);
        return turn ? table.Transposed() : table;
    }

    public static Table Settings(Design design) => new("Every option, the defaults too.",
    [
        ["label", "what it is", "options"],
        .. design.Algorithms.Select(algorithm =>
            SettingsRow(algorithm, algorithm.Informed ? "; changes announced" : "; changes not announced")),
        .. design.Problems.Select(problem => SettingsRow(problem, "")),
    ]);

    /// <summary>Whether changes were announced, in words.</summary>
    public static string Announcement(Design design) => design.Algorithms.Where(algorithm => algorithm.Informed).ToArray() switch
    {
        [] => "changes not announced",
        var informed when informed.Length == design.Algorithms.Count => "changes announced",
        var informed when informed.All(SaysInformed) => "changes announced where informed=true",
        var informed => $"changes announced only to {string.Join(", ", informed.Select(algorithm => algorithm.Label))}",
    };

    private static bool SaysInformed(Variant algorithm) => algorithm.Label.Contains(" informed=true", StringComparison.Ordinal);

    private static TableCell[] SettingsRow(Variant variant, string note) =>
        [variant.Label, $"{variant.Name}: {variant.Description}{note}", Labels.Of(variant.Options)];

    private static string MeanOverProblems(Analysis analysis, string algorithm) =>
        analysis.Problems.Average(problem => analysis.SummaryOf(algorithm, problem)?.Mean ?? double.NaN) is var mean
            && !double.IsNaN(mean)
            ? Table.Number(mean)
            : "";

    private static string Score(Analysis analysis, string algorithm)
    {
        (int wins, int ties, int losses) = analysis.Score(algorithm);
        return $"{wins}/{ties}/{losses}";
    }

    private static TableCell CellOf(Analysis analysis, string algorithm, string problem)
    {
        if (analysis.SummaryOf(algorithm, problem) is not { } summary)
        {
            return "no runs";
        }

        string count = summary.Count < analysis.Results.Design.Runs ? $" (n={summary.Count})" : "";
        string mark = analysis.ComparisonOf(algorithm, problem) is { } comparison ? $" {Table.Mark(comparison.SignedRankHolm)}" : "";
        bool isBest = analysis.Results.Algorithms.Count > 1 && analysis.IsBest(algorithm, problem);
        return new TableCell(Table.MeanAndError(summary) + count + mark, isBest);
    }

    private static string Caption(Analysis analysis)
    {
        Design design = analysis.Results.Design;
        string what = $"{analysis.Measure} ({(analysis.HigherIsBetter ? "higher" : "lower")} is better): mean ± standard error of "
            + $"{design.Runs} runs, {Announcement(design)}.";
        string marks = design.Algorithms.Count == 1 ? ""
            : $" Against {design.Baseline}: + better, − worse, ≈ no significant difference "
                + "(signed-rank test, Holm's correction, 5% level).";
        string friedman = analysis.Ranking is { } ranking ? $" Friedman's test: p = {Table.Number(ranking.P, "g2")}." : "";
        string[] caveats = [.. design.Problems.Select(problem => problem.Caveat).OfType<string>().Distinct()];
        return what + marks + friedman
            + (caveats.Length > 0 ? $" Not comparable with published results: {string.Join("; ", caveats)}." : "");
    }
}
