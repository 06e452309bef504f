using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Reports;

/// <summary>The figures of an experiment: an error curve for each problem, and each measure along each sweep.</summary>
internal sealed class Figures(ExperimentResults results, IReadOnlyList<Analysis> analyses)
{
    private const int MostFigures = 500;

    /// <summary>Each has its problem's label as its title, and a line for each algorithm.</summary>
    public IReadOnlyList<LineChart> Curves { get; } = [.. results.Problems.Select(problem => CurvesOn(results, problem))];

    /// <summary>Each has its measure as the title of its vertical axis.</summary>
    public IReadOnlyList<LineChart> Sweeps { get; } =
        [.. from sweep in Sweep.Of(results.Design) from analysis in analyses select Along(sweep, analysis)];

    public IEnumerable<ReportFile> Files()
    {
        var curves = Curves.Select(chart => ($"curve-{FileNames.Slug(chart.Title)}", chart));
        var sweeps = Sweeps.Select(chart =>
            ($"sweep-{FileNames.Slug(chart.XTitle)}-{FileNames.Slug(chart.Title)}-{FileNames.Slug(chart.YTitle)}", chart));
        Dictionary<string, int> uses = [];
        foreach ((string name, LineChart chart) in curves.Concat<(string Name, LineChart Chart)>(sweeps)
            .Where(figure => figure.Chart.Lines.Count <= LineChart.MostLines && figure.Chart.HasPoints)
            .Take(MostFigures))
        {
            int use = uses[name] = uses.GetValueOrDefault(name) + 1;
            yield return new ReportFile($"figures/{name}{(use > 1 ? $"_{use}" : "")}.svg", chart.ToSvg());
        }
    }

    private static LineChart CurvesOn(ExperimentResults results, string problem) => new(
        problem,
        Subtitle(results.Design),
        "evaluations in the environment",
        "current error",
        [.. results.Algorithms.Select(algorithm => new ChartLine(algorithm,
            [.. results.GetCurve(algorithm, problem).Select(point => ((double)point.Evaluations, point.Error))]))]);

    private static LineChart Along(Sweep sweep, Analysis analysis)
    {
        ChartLine Line(SweepLine line) => new(line.Label,
        [
            .. from point in line.Points
               let summary = analysis.SummaryOf(point.Algorithm, point.Problem)
               where summary is not null
               select (point.Value, summary),
        ]);

        ChartLine[] lines = [.. sweep.Lines.Select(Line)];
        return new(sweep.Context, Subtitle(analysis.Results.Design), sweep.Option, analysis.Measure, lines) { IsDiscrete = true };
    }

    private static string Subtitle(Design design) => $"mean with its 95% confidence interval; {ResultTables.Announcement(design)}";
}
