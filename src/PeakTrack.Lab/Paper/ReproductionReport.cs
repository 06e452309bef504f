using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;
using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>The paper's figures beside ours, and the verdicts on its claims.</summary>
internal sealed class ReproductionReport
{
    public const string Title = "The MPSO paper, reproduced";

    private readonly StudyResults _study;
    private readonly IReadOnlyList<ExperimentReport> _experiments;
    private readonly (string Title, Table Table)[] _tables;
    private readonly Table _sensitivities;

    public ReproductionReport(StudyResults study, IReadOnlyList<ExperimentReport> experiments)
    {
        (_study, _experiments, Readings) = (study, experiments, Reading.All(study));
        Verdicts = [.. Claims.All.Select(claim => (claim, Readings.Select(claim.Judge).ToArray()))];
        _tables = [.. PaperTable.All.Select(published => ($"Table {published.Number}", Beside(published)))];
        _sensitivities = Sensitivities();
    }

    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>Each claim, with its verdict under each of the <see cref="Readings"/>.</summary>
    public IReadOnlyList<(Claim Claim, Verdict[] ByReading)> Verdicts { get; }

    private string Introduction =>
        $"Moving Peaks, {Plural.Of(_study.Experiments[0].Design.Runs, "run")}, changes not announced. "
        + (_study.IsComplete ? "" : "Unfinished: some runs are missing. ")
        + (_study.Experiments.Any(results => results.Design.Outdated.Any()) ? "Some runs are outdated; see the settings. " : "")
        + "The paper prints lorentzian peaks but cites cones, states 50 particles but reports more peaks than they can hold, "
        + "and defines the error before change but calls it the offline error. "
        + "So everything is given under all eight readings.";

    public IEnumerable<ReportFile> Files()
    {
        Markdown page = new Markdown().Heading(1, Title).Paragraph(Introduction)
            .Heading(2, "Claims").Table(ClaimsTable(boldIfHolds: false));
        foreach ((string title, Table table) in _tables)
        {
            page.Heading(2, title).Table(table);
        }

        foreach ((int number, string experiment) in new[] { (7, Operators), (8, Schedules) })
        {
            page.Heading(2, $"Figure {number}");
            foreach (Reading reading in Readings.Where(reading => reading.Error == MeasureNames.ErrorBeforeChange))
            {
                string path = $"figures/figure-{number}-{reading.Shape}-{reading.Population}.svg";
                page.Image($"{reading.Shape}, {reading.Population} particles", path);
                yield return new ReportFile(path, Curves(experiment, reading).ToSvg());
            }
        }

        yield return new ReportFile("reproduction.md", page.Heading(2, "Sensitivity").Table(_sensitivities).ToString());
        yield return new ReportFile("reproduction.tex", Latex.Of([.. _tables.Select(table => table.Table), _sensitivities]));
        yield return new ReportFile("published.csv", PublishedCsv());
        yield return new ReportFile("claims.csv", ClaimsCsv());
    }

    /// <summary>The chapter that Web/study.js shows before the experiments.</summary>
    public object PageData() => new
    {
        Introduction,
        claims = ClaimsTable(boldIfHolds: true),
        tables = _tables.Append((Title: "Sensitivity", Table: _sensitivities)).Select(part => new { part.Title, part.Table }),
    };

    /// <summary>A row for each claim, and a column for each reading.</summary>
    private Table ClaimsTable(bool boldIfHolds) => new(
        "A claim holds if all its tests confirm it, and does not hold if one contradicts it (two-sided tests at the 5% level, with "
        + "Holm's correction within the claim). A claim about most cases goes by the majority. In brackets: the tests that "
        + "confirm it, those that contradict it, and all. The first column of verdicts is the paper as printed.",
        [
            ["claim", .. Readings.Select(reading => reading.Name)],
            .. Verdicts.Select(row => (TableCell[])
            [
                $"{row.Claim.Source}: {row.Claim.Statement}",
                .. row.ByReading.Select(v => new TableCell(
                    $"{v.Word} ({v.Confirmed}/{v.Contradicted}/{v.Tests})", boldIfHolds && v.Word == Verdict.Holds)),
            ]),
        ]);

    private Table Beside(PaperTable table)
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
    private Table Sensitivities()
    {
        List<IReadOnlyList<TableCell>> rows = [["setting", .. Readings.Select(reading => reading.Name)]];
        rows.Add(["the paper's", .. Readings.Select(reading => Show(reading.At(Sensitivity, Column.Mpso)))]);
        IReadOnlyList<Variant> variants = Readings[0].ResultsOf(Sensitivity).Design.Algorithms;
        foreach (string option in variants.SelectMany(variant => variant.Swept).Distinct().Except(["population"]))
        {
            string[] settings =
                [.. variants.Select(variant => variant.Options[option]).Distinct().Skip(1).Select(value => $"{option}={value}")];
            string[][] columns = [.. Readings.Select(reading =>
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

    /// <summary>The error curves of the reading's problem, for the algorithms of the reading's size.</summary>
    private LineChart Curves(string experiment, Reading reading)
    {
        ExperimentReport report = _experiments.Single(report => report.Results.Design.Name == experiment);
        LineChart chart = report.Figures.Curves.Single(chart => chart.Title == reading.Problem);
        IReadOnlyList<Variant> algorithms = report.Results.Design.Algorithms;
        string size = Text.Of(reading.Population);
        return chart with { Lines = [.. chart.Lines.Where((_, i) => algorithms[i].Options["population"] == size)] };
    }

    private static string Show(Sample sample) => sample.Summary is { } summary ? Table.MeanAndError(summary) : "no runs";

    private static string Heading(Reading reading, bool countsPeaks) =>
        $"{reading.Shape}, {(countsPeaks ? MeasureNames.PeaksFound : reading.Error)}";

    /// <summary>The readings that differ in more than MPSO's size.</summary>
    private Reading[] Columns(bool countsPeaks) => [.. Readings.DistinctBy(reading => Heading(reading, countsPeaks))];

    /// <summary>A table's cells, MPSO's once for each size.</summary>
    private IEnumerable<(double Row, string Algorithm, Reading Size)> CellsOf(PaperTable table) =>
        from row in table.Rows
        from algorithm in table.Algorithms
        from size in Readings.DistinctBy(reading => reading.Label(algorithm))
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
        from row in Verdicts
        from cell in Readings.Zip(row.ByReading, (reading, verdict) => (Reading: reading, Verdict: verdict))
        select new object?[]
        {
            row.Claim.Source, row.Claim.Statement, cell.Reading.Shape, cell.Reading.Population, cell.Reading.Error,
            cell.Verdict.Word, cell.Verdict.Tests, cell.Verdict.Confirmed, cell.Verdict.Contradicted,
        });
}
