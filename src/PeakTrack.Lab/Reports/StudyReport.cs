namespace PeakTrack.Lab;

/// <summary>A file of a report; its path is relative to the result folder, with / between folders.</summary>
internal sealed record ReportFile(string Path, string Text);

/// <summary>Lists all that is made from a result folder's runs. It must also work with some or all runs missing.</summary>
internal static class StudyReport
{
    public static IEnumerable<ReportFile> Files(StudyResults study) =>
        ExperimentFiles(study).Concat(study.IsReproduction ? new ReproductionReport(study).Files() : [])
            .Append(new ReportFile(StudyPage.FileName, StudyPage.Of(study)));

    private static IEnumerable<ReportFile> ExperimentFiles(StudyResults study) =>
        from experiment in study.Experiments
        from file in Files(experiment, study.ToolVersions)
        select study.Experiments.Count > 1 ? file with { Path = $"{FileNames.Slug(experiment.Design.Name)}/{file.Path}" } : file;

    private static IEnumerable<ReportFile> Files(ExperimentResults results, IReadOnlyList<string> versions)
    {
        IReadOnlyList<Analysis> analyses = Analysis.Of(results);
        Table[] tables = [.. analyses.Select(ResultTables.Of)];
        Markdown page = new Markdown().Heading(1, results.Design.Title).Paragraph(Provenance(results, versions));
        foreach ((Analysis analysis, Table table) in analyses.Zip(tables))
        {
            page.Heading(2, analysis.Measure).Table(table);
        }

        ReportFile[] texts =
        [
            new("tables.md", page.Heading(2, "Settings").Table(ResultTables.Settings(results.Design)).ToString()),
            new("tables.tex", Latex.Of(tables)),
            new("runs.csv", CsvTables.Runs(results)),
            new("summary.csv", CsvTables.Summaries(analyses)),
            new("comparisons.csv", CsvTables.Comparisons(analyses)),
            new("ranks.csv", CsvTables.Rankings(analyses)),
            new("curves.csv", CsvTables.Curves(results)),
            new("settings.csv", CsvTables.Settings(results.Design)),
        ];
        return texts.Concat(Figures.Of(results));
    }

    public static string Provenance(ExperimentResults results, IReadOnlyList<string> versions) =>
        $"PeakTrack {string.Join(" and ", versions.DefaultIfEmpty(StoredFormat.ToolVersion))}, seed {Text.Of(results.Design.Seed)}. "
        + (results.MissingRuns > 0
            ? $"Unfinished: {Plural.Of(results.MissingRuns, "run is", "runs are")} missing."
            : "The best mean of each problem is bold.");
}
