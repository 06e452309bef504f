using PeakTrack.Lab.Experiments;

namespace PeakTrack.Lab.Reports;

/// <summary>A file of a report; its path is relative to the result folder, with / between folders.</summary>
internal sealed record ReportFile(string Path, string Text);

/// <summary>The statistics, tables and figures of an experiment. They are computed once, and every format draws on them.</summary>
internal sealed class ExperimentReport
{
    public ExperimentReport(ExperimentResults results, IReadOnlyList<string> versions)
    {
        Results = results;
        Analyses = [.. results.Measures.Select(measure => new Analysis(results, measure))];
        Tables = [.. Analyses.Select(ResultTables.Of)];
        Settings = ResultTables.Settings(results.Design);
        Figures = new Figures(results, Analyses);
        string releases = string.Join(" and ", versions.DefaultIfEmpty(StoredFormat.ToolVersion));
        Provenance = $"PeakTrack {releases}, seed {Text.Of(results.Design.Seed)}. "
            + (results.MissingRuns > 0
                ? $"Unfinished: {Plural.Of(results.MissingRuns, "run is", "runs are")} missing."
                : "The best mean of each problem is bold.");
    }

    public ExperimentResults Results { get; }

    /// <summary>One for each measure, and so are the <see cref="Tables"/>.</summary>
    public IReadOnlyList<Analysis> Analyses { get; }

    public IReadOnlyList<Table> Tables { get; }

    /// <summary>Made at their first use, as they take a test for each pair.</summary>
    public IReadOnlyList<Table?> Pairs => field ??= [.. Analyses.Select(ResultTables.OfPairs)];

    public Table Settings { get; }

    public Figures Figures { get; }

    public string Provenance { get; }

    public IEnumerable<ReportFile> Files()
    {
        Markdown page = new Markdown().Heading(1, Results.Design.Title).Paragraph(Provenance);
        foreach ((Analysis analysis, Table table, Table? pairs) in Analyses.Zip(Tables, Pairs))
        {
            page.Heading(2, analysis.Measure).Table(table);
            if (pairs is not null)
            {
                page.Table(pairs);
            }
        }

        ReportFile[] texts =
        [
            new("tables.md", page.Heading(2, "Settings").Table(Settings).ToString()),
            new("tables.tex", Latex.Of(Tables)),
            new("runs.csv", CsvTables.Runs(Results)),
            new("summary.csv", CsvTables.Summaries(Analyses)),
            new("comparisons.csv", CsvTables.Comparisons(Analyses)),
            new("ranks.csv", CsvTables.Rankings(Analyses)),
            new("curves.csv", CsvTables.Curves(Figures.Curves)),
            new("settings.csv", CsvTables.Settings(Results.Design)),
        ];
        return texts.Concat(Figures.Files());
    }
}
