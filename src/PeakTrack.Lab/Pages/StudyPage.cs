using MathNet.Numerics.Statistics;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Pages;

/// <summary>The page of a result folder: the tables and figures of Reports/, with box plots. Web/study.js shows it.</summary>
internal static class StudyPage
{
    public const string FileName = "study.html";

    /// <summary>The <paramref name="paper"/>, if there is one, is the data of a chapter before the experiments.</summary>
    public static string Of(string title, object? paper, IEnumerable<ExperimentReport> reports) =>
        Page.Build("study.js", new { title, paper, experiments = reports.Select(Experiment) });

    private static object Experiment(ExperimentReport report) => new
    {
        report.Results.Design.Title,
        report.Provenance,
        isUnfinished = report.Results.MissingRuns > 0,
        report.Results.Algorithms,
        report.Results.Problems,
        measures = report.Analyses.Select((analysis, i) => new
        {
            name = analysis.Measure,
            table = report.Tables[i],
            pairs = report.Pairs[i],
            ranks = analysis.Ranking?.MeanRanks,
            boxes = report.Results.Problems.Select(problem => Boxes(analysis, problem)),
            sweeps = report.Figures.Sweeps.Where(chart => chart.YTitle == analysis.Measure && chart.HasPoints).Select(Lines),
        }),
        curves = report.Figures.Curves.Select(Lines),
        report.Settings,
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
