using PeakTrack.Lab.Statistics;
using static PeakTrack.Lab.Paper.PaperStudy;
using static PeakTrack.Lab.Paper.PaperTable;

namespace PeakTrack.Lab.Paper;

/// <summary>The claims of the paper's Sections 4 and 5. Where it says "similar", errors may differ by 25% and counts by 10%.</summary>
internal static class Claims
{
    private const double ErrorShare = 0.25, CountShare = 0.1;

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("Figure 7", "Adaptive local search, and NCLS alone, beat no local search",
            r => Beats(r, Operators, ("MPSO_0", "LPSO"), ("MPSO_1", "LPSO"))),
        new("Figure 7", "RWDE alone is within 25% of no local search",
            r => [r.At(Operators, "MPSO_2").IsNear(r.At(Operators, "LPSO"), ErrorShare)]),
        new("Figure 7", "Adaptive local search beats either operator alone",
            r => Beats(r, Operators, ("MPSO_0", "MPSO_1"), ("MPSO_0", "MPSO_2"))),
        new("Figure 8", "Adapting the probability of local search helps",
            r => Beats(r, Schedules, ("MPSO_p0", "MPSO_d0"), ("MPSO_p1", "MPSO_d1"))),
        new("Figure 8", "Adapting the number of local moves helps",
            r => Beats(r, Schedules, ("MPSO_p0", "MPSO_p1"), ("MPSO_d0", "MPSO_d1"))),
        new("Figure 8", "Adapting the probability helps more than adapting the number",
            r => Beats(r, Schedules, ("MPSO_p1", "MPSO_d0"))),

        AsPublished(Table2),
        new("Table 2", "MPSO finds over 90% of 5 and of 10 peaks",
            r => Table2.Rows[..2].Select(peaks => r.At(Table2, Column.Mpso, peaks).HasMeanAbove((1 - CountShare) * peaks))),
        new("Table 2", "MPSO and SPSO find more peaks than SOMPSO (reconstruction)",
            r => Above(r, Table2, Table2.Rows, [Column.Mpso, Column.Spso], [Column.Sompso])),
        new("Table 2", "Up to 20 peaks, MPSO finds at least 90% as many as SPSO",
            r => Table2.Rows[..3].Select(peaks =>
                r.At(Table2, Column.Mpso, peaks).IsAbove((1 - CountShare) * r.At(Table2, Column.Spso, peaks)))),
        new("Table 2", "Of 50 and of 100 peaks, SPSO finds more than MPSO",
            r => Above(r, Table2, [50, 100], [Column.Spso], [Column.Mpso])),
        new("Table 2", "The plain ring swarm finds the fewest peaks",
            r => Above(r, Table2, Table2.Rows, [Column.Mpso, Column.Spso, Column.Sompso], [Column.Ring])),

        AsPublished(Table3),
        new("Table 3", "From shift 0.5 to 2, MPSO's count of peaks stays within 10%",
            r => Table3.Rows[1..3].Select(shift =>
                r.At(Table3, Column.Mpso, shift).IsNear(r.At(Table3, Column.Mpso, 0.5), CountShare))),
        new("Table 3", "From shift 0.5 to 5, MPSO loses fewer peaks than each other algorithm",
            r => Table3.Algorithms[1..].Select(other => Rise(r, Table3, Column.Mpso).IsAbove(Rise(r, Table3, other)))),

        AsPublished(Table4),
        new("Table 4", "With 5 and 10 peaks, MPSO beats all five peers",
            r => Above(r, Table4, [5, 10], Table4.Algorithms[1..], [Column.Mpso])),
        new("Table 4", "With 20 and 50 peaks, MPSO beats all peers but CPSO",
            r => Above(r, Table4, [20, 50], [Column.Spso, Column.Sompso, Column.Mcpso, Column.Mqso], [Column.Mpso])),
        new("Table 4", "With 50 peaks, CPSO is within 25% of MPSO",
            r => [r.At(Table4, Column.Cpso, 50).IsNear(r.At(Table4, Column.Mpso, 50), ErrorShare)]),
        new("Table 4", "MPSO's error is higher with 20 and 50 peaks than with 5 and 10",
            r => from many in Table4.Rows[2..]
                 from few in Table4.Rows[..2]
                 select r.At(Table4, Column.Mpso, many).IsAbove(r.At(Table4, Column.Mpso, few))),

        AsPublished(Table5),
        new("Table 5", "At every shift, MPSO beats all five peers",
            r => Above(r, Table5, Table5.Rows, Table5.Algorithms[1..], [Column.Mpso])),
        new("Table 5", "From shift 0.5 to 5, MPSO's error rises less than those of SPSO, mCPSO and mQSO",
            r => new[] { Column.Spso, Column.Mcpso, Column.Mqso }.Select(other =>
                Rise(r, Table5, Column.Mpso).IsBelow(Rise(r, Table5, other)))),

        AsPublished(Table6),
        new("Table 6", "Doubling the period lowers every algorithm's error",
            r => from algorithm in Table6.Algorithms
                 from peaks in Table6.Rows
                 select r.At(Table6, algorithm, peaks).IsBelow(r.At(Table4, algorithm, peaks))),
        new("Table 6", "With the long period, the peers are within 25% of MPSO in most cases",
            r => from peer in Table6.Algorithms[1..]
                 from peaks in Table6.Rows
                 select r.At(Table6, peer, peaks).IsNear(r.At(Table6, Column.Mpso, peaks), ErrorShare),
            IsAboutMost: true),
    ];

    private static Claim AsPublished(PaperTable table) => new(
        $"Table {table.Number}",
        table.CountsPeaks ? "MPSO's counts of peaks are within 10% of those printed" : "MPSO's errors are within 25% of those printed",
        r => table.Rows.Select(row =>
            r.At(table, Column.Mpso, row).HasMeanNear(table.Mean(Column.Mpso, row), table.CountsPeaks ? CountShare : ErrorShare)));

    private static IEnumerable<Evidence> Beats(Reading r, string experiment, params (string Winner, string Loser)[] pairs) =>
        pairs.Select(pair => r.At(experiment, pair.Winner).IsBelow(r.At(experiment, pair.Loser)));

    private static IEnumerable<Evidence> Above(Reading r, PaperTable table, double[] rows, string[] higher, string[] lower) =>
        from row in rows from high in higher from low in lower select r.At(table, high, row).IsAbove(r.At(table, low, row));

    /// <summary>The change from a table's first row to its last.</summary>
    private static Sample Rise(Reading r, PaperTable table, string algorithm) =>
        r.At(table, algorithm, table.Rows[^1]) - r.At(table, algorithm, table.Rows[0]);
}
