using PeakTrack.Lab.Reports;
using static PeakTrack.Lab.Paper.PaperStudy;
using static PeakTrack.Lab.Paper.PaperTable;

namespace PeakTrack.Lab.Paper;

/// <summary>What a reader should take from the study. Every judgement in it is computed from the runs.</summary>
internal static class Conclusion
{
    /// <summary>With fewer, a signed-rank test cannot survive the correction for a few dozen comparisons.</summary>
    private const int FewestRuns = 12;

    /// <summary>How far our figures may be from the printed ones, on average, and still reproduce them.</summary>
    private const double Reproduced = 0.25;

    public static IReadOnlyList<string> Draw(IReadOnlyList<Interpretation> interpretations)
    {
        Interpretation printed = interpretations[0];
        if (!printed.Study.IsComplete
            || printed.Study.Experiments.Any(results => results.Design.Runs < FewestRuns || results.Design.Outdated.Any()))
        {
            return [$"No conclusion is drawn from an unfinished study, outdated runs or fewer than {FewestRuns} runs."];
        }

        string?[] sentences =
            [OnFigures(interpretations), OnLead(interpretations), OnLocalSearch(printed), OnRule(printed), OnMemory(printed)];
        return [.. sentences.OfType<string>()];
    }

    private static string OnFigures(IReadOnlyList<Interpretation> interpretations)
    {
        double CountGap(Interpretation r) => Gap(r, [Table2, Table3], [Column.Mpso]);
        double ErrorGap(Interpretation r) => Gap(r, [Table4, Table5, Table6], [Column.Mpso]);
        double WorseGap(Interpretation r) => Math.Max(CountGap(r), ErrorGap(r));
        (Interpretation printed, Interpretation counts, Interpretation errors) =
            (interpretations[0], interpretations.MinBy(CountGap)!, interpretations.MinBy(ErrorGap)!);
        string opening = "MPSO's figures do not reproduce under any reading of the paper.";
        if (WorseGap(printed) <= Reproduced)
        {
            opening = "MPSO's figures reproduce as the paper prints them.";
        }
        else if (Math.Max(CountGap(counts), ErrorGap(errors)) <= Reproduced)
        {
            opening = "We come near MPSO's figures, but not with the settings that the paper prints.";
        }

        return $"{opening} As printed, our counts of peaks are on average {Percent(CountGap(printed))} from the paper's, and our "
            + $"errors {Percent(ErrorGap(printed))}. The counts come closest, to {Percent(CountGap(counts))}, with "
            + $"{counts.Shape} peaks and {counts.Swarm}. The errors come closest, to {Percent(ErrorGap(errors))}, with "
            + $"{errors.Shape} peaks and {errors.Swarm}, measured as {errors.Error}.";
    }

    private static string OnLead(IReadOnlyList<Interpretation> interpretations)
    {
        Interpretation errors = interpretations.MinBy(r => Gap(r, [Table4, Table5, Table6], [Column.Mpso]))!;
        Verdict published = Lead(errors, Claims.Printed), ours = Lead(errors, Claims.Run);
        string opening = ours.Word switch
        {
            Verdict.Holds => "With all measured alike, MPSO leads all its peers.",
            Verdict.Fails => "With all measured alike, MPSO does not lead all its peers.",
            _ => "With all measured alike, MPSO's lead over all its peers is not shown.",
        };
        Interpretation multiSwarms = interpretations.MinBy(r => Gap(r, [Table4, Table5], [Column.Mcpso, Column.Mqso]))!;
        string mixture = multiSwarms.Error == errors.Error
            ? ""
            : $" The paper appears to mix two measures: its figures for mCPSO and mQSO fit our {multiSwarms.Error}, and MPSO's "
                + $"fit our {errors.Error}.";
        return $"{opening} In the reading closest to its errors, it is ahead of the published SPSO, CPSO, mCPSO and "
            + $"mQSO in {published.Confirmed} of the {published.Tests} comparisons of Tables 4 and 5, and behind in "
            + $"{published.Contradicted}. Against our versions of them it is ahead in {ours.Confirmed}, and behind in "
            + $"{ours.Contradicted}.{mixture}";
    }

    private static string OnLocalSearch(Interpretation printed)
    {
        string[] words =
        [
            .. from claim in Claims.Own.Claims
               where claim.Source.StartsWith("Figure", StringComparison.Ordinal)
               select claim.Judge(printed).Word,
        ];
        int Count(string verdict) => words.Count(word => word == verdict);
        return $"Of the {words.Length} claims about local search, as printed, the runs confirm {Count(Verdict.Holds)}, "
            + $"contradict {Count(Verdict.Fails)} and leave {Count(Verdict.Undecided)} open. In one static environment the "
            + $"mean error is {Figure(printed.At(Operators, "MPSO_0"))} with local search, and "
            + $"{Figure(printed.At(Operators, "LPSO"))} without.";
    }

    private static string? OnRule(Interpretation printed)
    {
        Sample with = printed.At(Sensitivity, Column.Mpso);
        Sample without = printed.At(Sensitivity, Column.Mpso, "dissolve-rivals=false");
        return without.Summary is null
            ? null
            : "Every reading includes a rule of ours that the paper lacks: of two full species on one peak, the worse restarts. "
                + $"Without it, the error as printed is {Figure(without)}, not {Figure(with)}.";
    }

    private static string? OnMemory(Interpretation printed)
    {
        Sample with = printed.At(Memory, Column.Mpso, "r2=0.0001", "period=10000");
        Sample without = printed.At(Memory, Column.Mpso, "r2=0", "period=10000");
        return without.IsBelow(with).Decision() > 0
            ? "As printed, the memory does harm on long periods. With 5 peaks and a period of 10000, the error is "
                + $"{Figure(with)} with it, and {Figure(without)} without."
            : null;
    }

    /// <summary>The rows of Tables 4 and 5, of which one is in both.</summary>
    private static Verdict Lead(Interpretation interpretation, Claims.Lookup at) => Verdict.Of(
    [
        .. Claims.Above(interpretation, at, Table4, Table4.Rows, Table4.TestablePeers, [Column.Mpso]),
        .. Claims.Above(interpretation, at, Table5, [.. Table5.Rows.Except([1])], Table5.TestablePeers, [Column.Mpso]),
    ]);

    /// <summary>How far our means are from the printed ones, as a share of those, on average.</summary>
    private static double Gap(Interpretation interpretation, PaperTable[] tables, string[] algorithms) => (
        from table in tables
        from algorithm in algorithms
        from row in table.Rows
        select Math.Abs((interpretation.At(table, algorithm, row).Mean / table.Mean(algorithm, row)) - 1)).Average();

    private static string Percent(double share) => $"{Table.Number(100 * share, "F0")}%";

    private static string Figure(Sample sample) => Table.Number(sample.Mean, "F2");
}
