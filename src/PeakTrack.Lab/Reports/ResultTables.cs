using PeakTrack.Lab.Experiments;

namespace PeakTrack.Lab.Reports;

/// <summary>The tables of an experiment, for people.</summary>
internal static class ResultTables
{
    private const int MostColumns = 6, MostPaired = 30;
    private const string NotComparable = "Not comparable with published results";

    /// <summary>Problems down and algorithms across, or the other way round where that is much narrower.</summary>
    public static Table Of(Analysis analysis)
    {
        (IReadOnlyList<string> algorithms, string baseline) = (analysis.Results.Algorithms, analysis.Results.Design.Baseline);
        bool turn = algorithms.Count > Math.Max(MostColumns, 2 * analysis.Problems.Count);
        List<IReadOnlyList<TableCell>> rows = [[turn ? "algorithm" : "problem", .. algorithms]];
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

        Table table = new(Caption(analysis), rows);
        return turn ? table.Transposed() : table;
    }

    /// <summary>Each algorithm against each other. Null for two, and for too many to read.</summary>
    public static Table? OfPairs(Analysis analysis)
    {
        IReadOnlyList<string> algorithms = analysis.Results.Algorithms;
        if (algorithms.Count is < 3 or > MostPaired)
        {
            return null;
        }

        ILookup<(string, string), int> decisions = analysis.CompareAllPairs();
        TableCell Cell(string first, string second) => decisions[(first, second)].ToArray() is [_, ..] each
            ? $"{each.Count(1)} won, {each.Count(0)} tied, {each.Count(-1)} lost"
            : "";

        return new Table(
            $"{analysis.Measure}: the problems that the algorithm of a row has won, tied and lost against that of a column "
                + "(signed-rank test, Holm's correction over all pairs, 5% level).",
            [
                ["algorithm", .. algorithms.Select(algorithm => $"against {algorithm}")],
                .. algorithms.Select(first => (TableCell[])[first, .. algorithms.Select(second => Cell(first, second))]),
            ]);
    }

    public static Table Settings(Design design) => new("Every option, the defaults too.",
    [
        ["label", "what it is", "options"],
        .. Shown.Algorithms(design).Select(algorithm =>
            SettingsRow(algorithm, $" Changes {(algorithm.Informed ? "" : "not ")}announced.{(algorithm.Live ? " Live." : "")}")),
        .. Shown.Problems(design).Select(problem =>
            SettingsRow(problem, Sentence("Version", problem.Version) + Sentence(NotComparable, problem.WhyNotComparable))),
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
    [
        variant.Label, $"{variant.Name}: {variant.Description.TrimEnd('.')}. Revision {Text.Of(variant.Revision)}.{note}",
        Labels.Of(variant.Options),
    ];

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
        string what = $"{analysis.Measure} ({(analysis.HigherIsBetter ? "higher" : "lower")} is better): "
            + $"{(design.Runs > 1 ? "mean ± standard error of " : "")}{Plural.Of(design.Runs, "run")}, {Announcement(design)}.";
        string marks = design.Algorithms.Count == 1
            ? ""
            : $" An algorithm marked + is better than {design.Baseline}, one marked − is worse, "
                + "and ≈ is no significant difference (signed-rank test, Holm's correction, 5% level). "
                + $"Its win/tie/loss counts these marks, so a win is a loss for {design.Baseline}.";
        string friedman = analysis.Ranking is { } ranking ? $" Friedman's test: p = {Table.Number(ranking.P, "g2")}." : "";
        Variant[] shown = [.. design.Problems.IntersectBy(analysis.Problems, problem => problem.Label)];
        return what + marks + friedman
            + Sentence("Version", shown.Select(problem => problem.Version is { } version ? $"{problem.Name} {version}" : null))
            + Sentence(NotComparable, shown.Select(problem => problem.WhyNotComparable))
            + Sentence("Outdated runs", design.Outdated.SelectMany(cell => cell.Changes));
    }

    /// <summary>" Lead: first; second.", or nothing if there is nothing to say.</summary>
    private static string Sentence(string lead, params IEnumerable<string?> items) =>
        items.OfType<string>().Distinct().ToArray() is [_, ..] said ? $" {lead}: {string.Join("; ", said)}." : "";
}
