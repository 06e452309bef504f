using MathNet.Numerics.Statistics;

namespace PeakTrack.Lab;

/// <summary>The page of a result folder: the tables and figures of Reports/, with box plots. Web/study.js shows it.</summary>
internal static class StudyPage
{
    public const string FileName = "study.html";

    public static string Of(StudyResults study) => Page.Build("study.js", new
    {
        title = study.IsReproduction ? "The MPSO paper, reproduced" : study.Experiments[0].Design.Title,
        paper = study.IsReproduction ? Paper(new ReproductionReport(study)) : null,
        experiments = study.Experiments.Select(results => Experiment(results, study.ToolVersions)),
    });

    private static object Paper(ReproductionReport report) => new
    {
        report.Introduction,
        claims = MarkHolding(report.Verdicts()),
        tables = PaperTable.All.Select(published => new { title = $"Table {published.Number}", table = report.Beside(published) })
            .Append(new { title = "Sensitivity", table = report.Sensitivities() }),
    };

    private static Table MarkHolding(Table verdicts) => verdicts with
    {
        Rows = [.. verdicts.Rows.Select(row =>
            row.Select(cell => cell with { IsBold = cell.Text.StartsWith(Verdict.Holds, StringComparison.Ordinal) }).ToArray())],
    };

    private static object Experiment(ExperimentResults results, IReadOnlyList<string> versions) => new
    {
        results.Design.Title,
        provenance = StudyReport.Provenance(results, versions),
        isUnfinished = results.MissingRuns > 0,
        results.Algorithms,
        results.Problems,
        measures = Analysis.Of(results).Select(analysis => new
        {
            name = analysis.Measure,
            table = ResultTables.Of(analysis),
            ranks = analysis.Ranking?.MeanRanks,
            boxes = results.Problems.Select(problem => Boxes(analysis, problem)),
            sweeps = Sweep.Of(results.Design).Select(sweep => Figures.Along(results, sweep, analysis.Measure))
                .Where(chart => chart.Lines.Any(line => line.Points.Count > 0)).Select(Lines),
        }),
        curves = results.Problems.Select(problem => Lines(Figures.Curves(results, problem, results.Algorithms))),
        settings = ResultTables.Settings(results.Design),
    };

    private static object Lines(LineChart chart) => new
    {
        chart.Title,
        chart.Subtitle,
        chart.XTitle,
        chart.YTitle,
        chart.IsDiscrete,
        lines = chart.Lines.Select(line => new
        {
            line.Label,
            points = line.Points.Where(point => double.IsFinite(point.Y.Mean))
                .Select(point => new[] { point.X, Page.Short(point.Y.Mean), Page.Short(point.Y.Margin(), 4) }),
        }),
    };

    /// <summary>Tukey's boxes, with the quartiles that R and NumPy give by default.</summary>
    private static IEnumerable<object> Boxes(Analysis analysis, string problem) =>
        from algorithm in analysis.Results.Algorithms.Index()
        let summary = analysis.SummaryOf(algorithm.Item, problem)
        where summary is not null && double.IsFinite(summary.Mean)
        let values = analysis.Results.GetSample(algorithm.Item, problem, analysis.Measure).Values
        let lower = values.QuantileCustom(0.25, QuantileDefinition.R7)
        let upper = values.QuantileCustom(0.75, QuantileDefinition.R7)
        let isInside = values.ToLookup(value => Math.Max(lower - value, value - upper) <= 1.5 * (upper - lower))
        select new
        {
            algorithm = algorithm.Index,
            summary.Mean,
            quartiles = new[] { lower, summary.Median, upper },
            whiskers = new[] { isInside[true].Append(lower).Min(), isInside[true].Append(upper).Max() },
            outliers = isInside[false],
        };
}
