using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Pages;
using PeakTrack.Lab.Paper;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Lab;

/// <summary>All that is made from a result folder's runs. It must also work with some or all runs missing.</summary>
internal sealed class StudyReport
{
    public StudyReport(StudyResults study)
    {
        Experiments = [.. study.Experiments.Select(results => new ExperimentReport(results, study.ToolVersions))];
        Paper = study.IsReproduction ? new ReproductionReport(study, Experiments) : null;
    }

    public IReadOnlyList<ExperimentReport> Experiments { get; }

    /// <summary>Null unless the folder holds the paper's study.</summary>
    public ReproductionReport? Paper { get; }

    public string ToPage() => StudyPage.Of(
        Paper is null ? Experiments[0].Results.Design.Title : ReproductionReport.Title, Paper?.PageData(), Experiments);

    public IEnumerable<ReportFile> Files() =>
        ExperimentFiles().Concat(Paper?.Files() ?? []).Append(new ReportFile(StudyPage.FileName, ToPage()));

    private IEnumerable<ReportFile> ExperimentFiles() =>
        from experiment in Experiments
        from file in experiment.Files()
        let folder = FileNames.Slug(experiment.Results.Design.Name)
        select Experiments.Count > 1 ? file with { Path = $"{folder}/{file.Path}" } : file;
}
