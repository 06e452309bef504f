using static PeakTrack.Lab.PaperStudy;

namespace PeakTrack.Lab;

/// <summary>The paper's figures beside ours, and the verdicts on its claims.</summary>
internal sealed class ReproductionReport(StudyResults study)
{
    private readonly IReadOnlyList<Reading> _readings = Reading.All(study);

    public string Introduction =>
        $"Moving Peaks, {Plural.Of(study.Experiments[0].Design.Runs, "run")}, changes not announced. "
        + (study.IsComplete ? "" : "Unfinished: some runs are missing. ")
        + "The paper prints lorentzian peaks but cites cones, states 50 particles but reports more peaks than they can hold, "
        + "and defines the error before change but calls it the offline error. "
        + "So everything is given under all eight readings.";

    /// <summary>A row for each claim, and a column for each reading.</summary>
    public Table Verdicts() => new(
        "A claim holds if all its tests confirm it, and does not hold if one contradicts it (two-sided tests at the 5% level, with "
        + "Holm's correction within the claim). A claim about most cases goes by the majority. In brackets: the tests that "
        + "confirm it, those that contradict it, and all. The first column of verdicts is the paper as printed.",
        [
            ["claim", .. _readings.Select(reading => reading.Name)],
            .. Claims.All.Select(claim => (TableCell[])
            [
                $"{claim.Source}: {claim.Statement}",
                .. _readings.Select(claim.Judge).Select(v => $"{v.Word} ({v.Confirmed}/{v.Contradicted}/{v.Tests})"),
            ]),
        ]);

    public Table Beside(PaperTable table)
    {
        Reading[] columns = Columns(table.CountsPeaks);
        return new Table(
            $"Table {table.Number}: {table.Subject}. Ours are mean ± standard error"
            + (table.CountsPeaks ? "." : "; the paper calls its ± the standard deviation."),
            [
                [table.Option, "algorithm", "published", .. columns.Select(column => Heading(column, table.CountsPeaks))],
                .. from cell in CellsOf(table)
                   select (TableCell[])
                   [
                       Text.Of(cell.Row), cell.Size.Label(cell.Algorithm),
                       table.Printed(cell.Algorithm, cell.Row).Replace("±", " ± ", StringComparison.Ordinal),
                       .. columns.Select(column =>
                           Show((column with { Population = cell.Size.Population }).At(table, cell.Algorithm, cell.Row))),
                   ],
            ]);
    }

    /// <summary>Each parameter's values against the paper's, with a column for each reading.</summary>
    public Table Sensitivities()
    {
        List<IReadOnlyList<TableCell>> rows = [["setting", .. _readings.Select(reading => reading.Name)]];
        rows.Add(["the paper's", .. _readings.Select(reading => Show(reading.At(Sensitivity, Column.Mpso)))]);
        IReadOnlyList<Variant> variants = _readings[0].ResultsOf(Sensitivity).Design.Algorithms;
        foreach (string option in variants.SelectMany(variant => variant.Swept).Distinct().Except(["population"]))
        {
            string[] settings =
                [.. variants.Select(variant => variant.Options[option]).Distinct().Skip(1).Select(value => $"{option}={value}")];
            string[][] columns = [.. _readings.Select(reading =>
            {
                Sample[] samples = [.. settings.Select(setting => reading.At(Sensitivity, Column.Mpso, setting))];
                Evidence[] tests = Holm.Adjust(samples.Select(sample => sample.IsBelow(reading.At(Sensitivity, Column.Mpso))));
                return samples.Zip(tests, (sample, test) => $"{Show(sample)} {Table.Mark(test)}").ToArray();
            })];
            rows.AddRange(settings.Select((setting, i) => (TableCell[])[setting, .. columns.Select(column => column[i])]));
        }

        return new Table(
            "MPSO's error on the default problem with one parameter changed: mean ± standard error. Against the paper's setting: "
            + "+ better, − worse, ≈ no significant difference (signed-rank test, Holm's correction within a parameter, 5% level).",
            rows);
    }

    public IEnumerable<ReportFile> Files()
    {
        Table[] tables = [.. PaperTable.All.Select(Beside)];
        Table sensitivities = Sensitivities();
        Markdown page = new Markdown()
            .Heading(1, "The MPSO paper, reproduced")
            .Paragraph(Introduction)
            .Heading(2, "Claims").Table(Verdicts());
        foreach ((PaperTable published, Table table) in PaperTable.All.Zip(tables))
        {
            page.Heading(2, $"Table {published.Number}").Table(table);
        }

        foreach ((int number, string experiment) in new[] { (7, Operators), (8, Schedules) })
        {
            page.Heading(2, $"Figure {number}");
            foreach (Reading reading in _readings.Where(reading => reading.Error == MeasureNames.ErrorBeforeChange))
            {
                string path = $"figures/figure-{number}-{reading.Shape}-{reading.Population}.svg";
                ExperimentResults results = reading.ResultsOf(experiment);
                IEnumerable<Variant> sized =
                    results.Design.Algorithms.Where(variant => variant.Options["population"] == Text.Of(reading.Population));
                page.Image($"{reading.Shape}, {reading.Population} particles", path);
                yield return new ReportFile(path,
                    Figures.Curves(results, reading.Problem, sized.Select(variant => variant.Label)).ToSvg());
            }
        }

        yield return new ReportFile("reproduction.md", page.Heading(2, "Sensitivity").Table(sensitivities).ToString());
        yield return new ReportFile("reproduction.tex", Latex.Of([.. tables, sensitivities]));
        yield return new ReportFile("published.csv", PublishedCsv());
        yield return new ReportFile("claims.csv", ClaimsCsv());
    }

    private static string Show(Sample sample) => sample.Summary is { } summary ? Table.MeanAndError(summary) : "no runs";

    private static string Heading(Reading reading, bool countsPeaks) =>
        $"{reading.Shape}, {(countsPeaks ? MeasureNames.PeaksFound : reading.Error)}";

    /// <summary>The readings that differ in more than MPSO's size.</summary>
    private Reading[] Columns(bool countsPeaks) => [.. _readings.DistinctBy(reading => Heading(reading, countsPeaks))];

    /// <summary>A table's cells, MPSO's once for each size.</summary>
    private IEnumerable<(double Row, string Algorithm, Reading Size)> CellsOf(PaperTable table) =>
        from row in table.Rows
        from algorithm in table.Algorithms
        from size in _readings.DistinctBy(reading => reading.Label(algorithm))
        select (row, algorithm, size);

    private string PublishedCsv() => CsvTables.Write(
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

    private string ClaimsCsv() => CsvTables.Write(
        ["source", "claim", "shape", "population", "error", "verdict", "tests", "confirmed", "contradicted"],
        from claim in Claims.All
        from reading in _readings
        let v = claim.Judge(reading)
        select new object?[]
        {
            claim.Source, claim.Statement, reading.Shape, reading.Population, reading.Error,
            v.Word, v.Tests, v.Confirmed, v.Contradicted,
        });
}
