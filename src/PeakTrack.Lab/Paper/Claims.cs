using PeakTrack.Lab.Statistics;
using static PeakTrack.Lab.Paper.PaperStudy;
using static PeakTrack.Lab.Paper.PaperTable;

namespace PeakTrack.Lab.Paper;

/// <summary>The claims of the paper's Sections 4 and 5. Where it says "similar", errors may differ by 25% and counts by 10%.</summary>
internal static class Claims
{
    private const double ErrorShare = 0.25, CountShare = 0.1;

    public static ClaimGroup Own { get; } = new(
        "own", "MPSO's own figures",
        "These rest on our MPSO alone. A check asks whether we reach the printed figures, and is no claim of the paper.",
        [.. AboutLocalSearch(), .. AboutMpso(), .. PaperTable.All.Select(AsPublished)]);

    public static ClaimGroup AgainstPublished { get; } = new(
        "published", "MPSO against the published figures of its peers",
        "The paper's own comparison, with our MPSO in the place of its. The peers' figures are taken as exact, and they need not "
        + "all be of one measure.",
        [
            new("Table 2", "MPSO finds more peaks than SOMPSO and the plain ring swarm",
                r => Above(r, Printed, Table2, Table2.Rows, [Column.Mpso], [Column.Sompso, Column.Ring])),
            .. AgainstSpso(Printed, Column.Spso),
            .. AgainstPeers(Printed, table => table.Algorithms[1..], "all five peers"),
        ]);

    public static ClaimGroup AgainstOurs { get; } = new(
        "ours", "MPSO against our peers on one measure",
        "All algorithms meet the same landscapes. The peers are our versions, so a verdict may be due to them. Our SOMPSO is a "
        + "reconstruction that misses its published figures, so what rests on it is untestable.",
        [
            RingFindsFewest(Column.Spso),
            .. AgainstSpso(Run, Column.Spso),
            .. AgainstSpso(Run, Column.FittedSpso).Prepend(RingFindsFewest(Column.FittedSpso))
                .Select(claim => claim with { IsFitted = true }),
            .. AgainstPeers(Run, table => table.TestablePeers, "SPSO, CPSO, mCPSO and mQSO"),
            new("Table 6", "Doubling the period lowers the errors of SPSO, CPSO, mCPSO and mQSO",
                r => GainsFromTime(r, Table6.TestablePeers)),
            new("Table 2", "MPSO and SPSO find more peaks than SOMPSO (reconstruction)", _ => []),
            new("Table 3", "From shift 0.5 to 5, MPSO loses fewer peaks than SOMPSO (reconstruction)", _ => []),
            new("Tables 4 and 5", "MPSO beats SOMPSO (reconstruction)", _ => []),
        ]);

    public static IReadOnlyList<ClaimGroup> Groups { get; } = [Own, AgainstPublished, AgainstOurs];

    /// <summary>Where a cell of a table comes from.</summary>
    public delegate Sample Lookup(Interpretation interpretation, PaperTable table, string algorithm, double row);

    /// <summary>Our runs of every algorithm.</summary>
    public static Sample Run(Interpretation interpretation, PaperTable table, string algorithm, double row) =>
        interpretation.At(table, algorithm, row);

    /// <summary>Our runs of MPSO, and the printed figures of its peers.</summary>
    public static Sample Printed(Interpretation interpretation, PaperTable table, string algorithm, double row) =>
        algorithm == Column.Mpso ? interpretation.At(table, algorithm, row) : Sample.OfFigure(table.Mean(algorithm, row));

    public static IEnumerable<Evidence> Above(
        Interpretation r, Lookup at, PaperTable table, double[] rows, string[] higher, string[] lower) =>
        from row in rows from high in higher from low in lower select at(r, table, high, row).IsAbove(at(r, table, low, row));

    private static Claim[] AboutLocalSearch() =>
    [
        new("Figure 7", "Adaptive local search, and NCLS alone, beat no local search",
            r => Beats(r, Operators, ("MPSO_0", "LPSO"), ("MPSO_1", "LPSO"))),
        new("Figure 7", "Early on, at 2000 evaluations, every local search beats none",
            r => from moves in OperatorLabels[..^1]
                 select r.After(EarlyPhase, Operators, moves).IsBelow(r.After(EarlyPhase, Operators, "LPSO"))),
        new("Figure 7", "RWDE alone is within 25% of no local search",
            r => [r.At(Operators, "MPSO_2").IsNear(r.At(Operators, "LPSO"), ErrorShare)]),
        new("Figure 7", "Adaptive local search beats either operator alone",
            r => Beats(r, Operators, ("MPSO_0", "MPSO_1"), ("MPSO_0", "MPSO_2"))),
        new("Figure 8", "Early on, at 2000 evaluations, searching at every chance costs at most 25%",
            r => from steps in "01"
                 let adapted = r.After(EarlyPhase, Schedules, $"MPSO_p{steps}")
                 select r.After(EarlyPhase, Schedules, $"MPSO_d{steps}").IsBelow((1 + ErrorShare) * adapted)),
        new("Figure 8", "Adapting the probability of local search helps",
            r => Beats(r, Schedules, ("MPSO_p0", "MPSO_d0"), ("MPSO_p1", "MPSO_d1"))),
        new("Figure 8", "Adapting the number of local moves helps",
            r => Beats(r, Schedules, ("MPSO_p0", "MPSO_p1"), ("MPSO_d0", "MPSO_d1"))),
        new("Figure 8", "Adapting the probability helps more than adapting the number",
            r => Beats(r, Schedules, ("MPSO_p1", "MPSO_d0"))),
    ];

    private static Claim[] AboutMpso() =>
    [
        new("Table 2", "MPSO finds over 90% of 5 and of 10 peaks",
            r => Table2.Rows[..2].Select(peaks =>
                r.At(Table2, Column.Mpso, peaks).IsAbove(Sample.OfFigure((1 - CountShare) * peaks)))),
        new("Table 3", "From shift 0.5 to 2, MPSO's count of peaks stays within 10%",
            r => Table3.Rows[1..3].Select(shift =>
                r.At(Table3, Column.Mpso, shift).IsNear(r.At(Table3, Column.Mpso, 0.5), CountShare))),
        new("Table 4", "MPSO's error is higher with 20 and 50 peaks than with 5 and 10",
            r => from many in Table4.Rows[2..]
                 from few in Table4.Rows[..2]
                 select r.At(Table4, Column.Mpso, many).IsAbove(r.At(Table4, Column.Mpso, few))),
        new("Table 6", "Doubling the period lowers MPSO's error", r => GainsFromTime(r, [Column.Mpso])),
    ];

    private static Claim[] AgainstSpso(Lookup at, string spso) =>
    [
        new("Table 2", $"Up to 20 peaks, MPSO finds at least 90% as many as {spso}",
            r => Table2.Rows[..3].Select(peaks =>
                at(r, Table2, Column.Mpso, peaks).IsAbove((1 - CountShare) * at(r, Table2, spso, peaks)))),
        new("Table 2", $"Of 50 and of 100 peaks, {spso} finds more than MPSO",
            r => Above(r, at, Table2, [50, 100], [spso], [Column.Mpso])),
    ];

    private static Claim[] AgainstPeers(Lookup at, Func<PaperTable, string[]> peers, string named) =>
    [
        new("Table 3", "From shift 0.5 to 5, MPSO loses fewer peaks than each other algorithm",
            r => peers(Table3).Select(other => Rise(r, at, Table3, Column.Mpso).IsAbove(Rise(r, at, Table3, other)))),
        new("Table 4", $"With 5 and 10 peaks, MPSO beats {named}",
            r => Above(r, at, Table4, [5, 10], peers(Table4), [Column.Mpso])),
        new("Table 4", "With 20 and 50 peaks, MPSO beats all peers but CPSO",
            r => Above(r, at, Table4, [20, 50], [.. peers(Table4).Except([Column.Cpso])], [Column.Mpso])),
        new("Table 4", "With 50 peaks, CPSO is within 25% of MPSO",
            r => [at(r, Table4, Column.Cpso, 50).IsNear(at(r, Table4, Column.Mpso, 50), ErrorShare)]),
        new("Table 5", $"At every shift, MPSO beats {named}",
            r => Above(r, at, Table5, Table5.Rows, peers(Table5), [Column.Mpso])),
        new("Table 5", "From shift 0.5 to 5, MPSO's error rises less than those of SPSO, mCPSO and mQSO",
            r => new[] { Column.Spso, Column.Mcpso, Column.Mqso }.Select(other =>
                Rise(r, at, Table5, Column.Mpso).IsBelow(Rise(r, at, Table5, other)))),
        new("Table 6", "With the long period, the peers are within 25% of MPSO in most cases",
            r => from peer in peers(Table6)
                 from peaks in Table6.Rows
                 select at(r, Table6, peer, peaks).IsNear(at(r, Table6, Column.Mpso, peaks), ErrorShare),
            IsAboutMost: true),
    ];

    private static Claim RingFindsFewest(string spso) => new(
        "Table 2", $"The plain ring swarm finds fewer peaks than MPSO and {spso}",
        r => Above(r, Run, Table2, Table2.Rows, [Column.Mpso, spso], [Column.Ring]));

    private static Claim AsPublished(PaperTable table) => new(
        $"Table {table.Number}",
        table.CountsPeaks ? "MPSO's counts of peaks are within 10% of those printed" : "MPSO's errors are within 25% of those printed",
        r => table.Rows.Select(row =>
            r.At(table, Column.Mpso, row).HasMeanNear(table.Mean(Column.Mpso, row), table.CountsPeaks ? CountShare : ErrorShare)))
    {
        IsCheck = true,
    };

    private static IEnumerable<Evidence> Beats(
        Interpretation r, string experiment, params (string Winner, string Loser)[] pairs) =>
        pairs.Select(pair => r.At(experiment, pair.Winner).IsBelow(r.At(experiment, pair.Loser)));

    private static IEnumerable<Evidence> GainsFromTime(Interpretation r, string[] algorithms) =>
        from algorithm in algorithms
        from peaks in Table6.Rows
        select r.At(Table6, algorithm, peaks).IsBelow(r.At(Table4, algorithm, peaks));

    /// <summary>The change from a table's first row to its last.</summary>
    private static Sample Rise(Interpretation r, Lookup at, PaperTable table, string algorithm) =>
        at(r, table, algorithm, table.Rows[^1]) - at(r, table, algorithm, table.Rows[0]);
}
