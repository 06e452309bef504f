namespace PeakTrack.Lab;

/// <summary>The figures of an experiment: an error curve for each problem, and each measure along each sweep.</summary>
internal static class Figures
{
    private const int MostFigures = 500;

    public static IEnumerable<ReportFile> Of(ExperimentResults results)
    {
        IEnumerable<(string Name, LineChart Chart)> curves =
            from problem in results.Problems
            select ($"curve-{FileNames.Slug(problem)}", Curves(results, problem, results.Algorithms));
        IEnumerable<(string Name, LineChart Chart)> sweeps =
            from sweep in Sweep.Of(results.Design)
            from measure in results.Measures
            select ($"sweep-{FileNames.Slug(sweep.Option)}-{FileNames.Slug(sweep.Context)}-{FileNames.Slug(measure)}",
                Along(results, sweep, measure));

        Dictionary<string, int> uses = [];
        foreach ((string name, LineChart chart) in curves.Concat(sweeps)
            .Where(figure => figure.Chart.Lines.Count <= LineChart.MostLines && figure.Chart.Lines.Any(line => line.Points.Count > 0))
            .Take(MostFigures))
        {
            int use = uses[name] = uses.GetValueOrDefault(name) + 1;
            yield return new ReportFile($"figures/{name}{(use > 1 ? $"_{use}" : "")}.svg", chart.ToSvg());
        }
    }

    public static LineChart Curves(ExperimentResults results, string problem, IEnumerable<string> algorithms) => new(
        problem,
        Subtitle(results.Design),
        "evaluations in the environment",
        "current error",
        [.. algorithms.Select(algorithm => new ChartLine(algorithm,
            [.. results.GetCurve(algorithm, problem).Select(point => ((double)point.Evaluations, point.Error))]))]);

    public static LineChart Along(ExperimentResults results, Sweep sweep, string measure)
    {
        ChartLine Line(SweepLine line) => new(line.Label,
        [
            .. from point in line.Points
               let summary = results.Summarize(point.Algorithm, point.Problem, measure)
               where summary is not null
               select (point.Value, summary),
        ]);

        ChartLine[] lines = [.. sweep.Lines.Select(Line)];
        return new LineChart(sweep.Context, Subtitle(results.Design), sweep.Option, measure, lines) { IsDiscrete = true };
    }

    private static string Subtitle(Design design) => $"mean with its 95% confidence interval; {ResultTables.Announcement(design)}";
}
