using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;
using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>Our figures under each interpretation: beside the paper's where it has any, and for what it leaves open.</summary>
internal sealed class FigureTables(IReadOnlyList<Interpretation> interpretations)
{
    private static readonly int[] Moments = [1000, EarlyPhase, 5000];
    private static readonly string[] Periods = ["period=5000", "period=10000"], ConvergenceRadii = ["r2=0.0001", "r2=0"];

    public (string Title, Table Table)[] All() =>
    [
        .. PaperTable.All.Select(published => ($"Table {published.Number}", Beside(published))),
        ("Figures 7 and 8", LocalSearches()),
        ("The memory", Memories()),
        ("Sensitivity", Sensitivities()),
    ];

    public string PublishedCsv() => CsvTables.Write(
        ["table", "option", "value", "algorithm", "shape", "measure", "published", "runs", "mean", "sd", "se"],
        from table in PaperTable.All
        from cell in CellsOf(table)
        from column in Columns(table.CountsPeaks)
        let ours = (column with { Population = cell.Size.Population }).At(table, cell.Algorithm, cell.Row).Summary
        select new object?[]
        {
            table.Number, table.Option, cell.Row, cell.Size.Label(cell.Algorithm), column.Shape,
            table.CountsPeaks ? MeasureNames.PeaksFound : column.Error,
            table.Mean(cell.Algorithm, cell.Row), ours?.Count, ours?.Mean, ours?.StandardDeviation, ours?.StandardError,
        });

    private Table Beside(PaperTable table)
    {
        Interpretation[] columns = Columns(table.CountsPeaks);
        return new Table(
            $"Table {table.Number}: {table.Subject}. Ours are mean ± standard error"
            + (table.CountsPeaks ? "." : "; the paper calls its ± the standard deviation.")
            + " A fitted setting is not the paper's: it was chosen because it comes near Table 2.",
            [
                [table.Option, "algorithm", "published", .. columns.Select(column => Heading(column, table.CountsPeaks))],
                .. from cell in CellsOf(table)
                   select (TableCell[])
                   [
                       Text.Of(cell.Row), cell.Size.Title(cell.Algorithm),
                       table.Printed(cell.Algorithm, cell.Row).Replace("±", " ± ", StringComparison.Ordinal),
                       .. columns.Select(column =>
                           Show((column with { Population = cell.Size.Population }).At(table, cell.Algorithm, cell.Row))),
                   ],
            ]);
    }

    private Table LocalSearches()
    {
        (string Experiment, string[] Variants)[] figures = [(Operators, OperatorLabels), (Schedules, ScheduleLabels)];
        Interpretation[] shapes = Columns(countsPeaks: true);
        return new Table(
            "The error after so many evaluations of one static environment: mean ± standard error. MPSO_0 chooses between NCLS "
            + "(MPSO_1) and RWDE (MPSO_2), and LPSO has no local search. With p its probability adapts, and with d it always "
            + "runs; with 0 its number of moves adapts, and with 1 that is fixed.",
            [
                ["algorithm", .. from shape in shapes from moment in Moments select $"{shape.Shape}, {moment}"],
                .. from size in interpretations.DistinctBy(interpretation => interpretation.Population)
                   from figure in figures
                   from variant in figure.Variants
                   select (TableCell[])
                   [
                       size.Title(variant),
                       .. from shape in shapes
                          from moment in Moments
                          select Show((size with { Shape = shape.Shape }).After(moment, figure.Experiment, variant)),
                   ],
            ]);
    }

    private Table Memories() => new(
        "MPSO's error with 5 peaks: mean ± standard error. With r2=0 no species counts as converged, so the memory stays empty.",
        [
            ["setting", .. interpretations.Select(interpretation => interpretation.Name)],
            .. from period in Periods
               from r2 in ConvergenceRadii
               select (TableCell[])
                   [$"{period} {r2}", .. interpretations.Select(each => Show(each.At(Memory, Column.Mpso, r2, period)))],
        ]);

    /// <summary>Each parameter's values against the paper's, with a column for each interpretation.</summary>
    private Table Sensitivities()
    {
        List<IReadOnlyList<TableCell>> rows = [["setting", .. interpretations.Select(interpretation => interpretation.Name)]];
        rows.Add(["the defaults", .. interpretations.Select(each => Show(each.At(Sensitivity, Column.Mpso)))]);
        IReadOnlyList<Variant> variants = interpretations[0].ResultsOf(Sensitivity)?.Design.Algorithms ?? [];
        foreach (string option in variants.SelectMany(variant => variant.Swept).Distinct().Except(["population"]))
        {
            string[] settings =
                [.. variants.Select(variant => variant.Options[option]).Distinct().Skip(1).Select(value => $"{option}={value}")];
            string[][] columns = [.. interpretations.Select(interpretation =>
            {
                Sample[] samples = [.. settings.Select(setting => interpretation.At(Sensitivity, Column.Mpso, setting))];
                Evidence[] tests =
                    Holm.Adjust(samples.Select(sample => sample.IsBelow(interpretation.At(Sensitivity, Column.Mpso))));
                return samples.Zip(tests, (sample, test) => $"{Show(sample)} {Table.Mark(test)}").ToArray();
            })];
            rows.AddRange(settings.Select((setting, i) => (TableCell[])[setting, .. columns.Select(column => column[i])]));
        }

        return new Table(
            "MPSO's error on the default problem with one parameter changed: mean ± standard error. Against the defaults: "
            + "+ better, − worse, ≈ no significant difference (signed-rank test, Holm's correction within a parameter, "
            + "5% level).",
            rows);
    }

    private static string Show(Sample sample) => sample.Summary is { } summary ? Table.MeanAndError(summary) : "no runs";

    private static string Heading(Interpretation interpretation, bool countsPeaks) =>
        $"{interpretation.Shape}, {(countsPeaks ? MeasureNames.PeaksFound : interpretation.Error)}";

    /// <summary>The interpretations that differ in more than MPSO's size.</summary>
    private Interpretation[] Columns(bool countsPeaks) =>
        [.. interpretations.DistinctBy(interpretation => Heading(interpretation, countsPeaks))];

    /// <summary>A table's cells, MPSO's once for each size.</summary>
    private IEnumerable<(double Row, string Algorithm, Interpretation Size)> CellsOf(PaperTable table) =>
        from row in table.Rows
        from algorithm in table.Shown
        from size in interpretations.DistinctBy(interpretation => interpretation.Label(algorithm))
        select (row, algorithm, size);
}
