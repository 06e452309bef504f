using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Lab;

/// <summary>A result folder: study.json, the runs, and the reports made from them.</summary>
internal sealed class Study
{
    private const string ManifestName = "study.json";

    private readonly Manifest _manifest;
    private readonly Action<string> _warn;

    private Study(string folder, Manifest manifest, Action<string> warn) =>
        (Folder, _manifest, _warn, Store) = (folder, manifest, warn, new RunStore(Path.Combine(folder, "runs"), warn));

    public string Folder { get; }

    public RunStore Store { get; }

    /// <summary>The runs of its experiments; empty for a folder that was only opened.</summary>
    public IReadOnlyList<PlannedRun> Plan { get; private init; } = [];

    private string ManifestPath => Path.Combine(Folder, ManifestName);

    private string ManifestText => StoredFormat.Write(_manifest, StoredTypes.Default.Manifest);

    /// <summary>Makes the folder that of these experiments. Runs stay; reports of other experiments go.</summary>
    /// <param name="folder">The result folder.</param>
    /// <param name="experiments">One experiment, or the several that make up the paper's study.</param>
    /// <param name="warn">Is told what the user should know.</param>
    /// <param name="rerunOutdated">Whether cells of an earlier behaviour are left behind, to be run again.</param>
    /// <param name="isReproduction">Whether it is the paper's study.</param>
    public static Study Create(
        string folder, IReadOnlyList<Grid> experiments, Action<string> warn, bool rerunOutdated = false,
        bool isReproduction = false)
    {
        Study fresh = new(folder, new Manifest([.. experiments.Select(grid => grid.Design)], isReproduction), warn);
        fresh.RefuseForeignFiles();
        Manifest? before = fresh.ReadManifest();
        StoredCells stored = new(fresh.Store, before is null ? [] : CellsOf(before).Select(cell => cell.Key));
        Study Adopting(bool takeOutdated)
        {
            Grid[] grids = [.. experiments.Select(grid => grid with { Design = stored.Adopt(grid.Design, takeOutdated) })];
            Manifest manifest = new([.. grids.Select(grid => grid.Design)], isReproduction);
            return new(folder, manifest, warn) { Plan = Grid.Plan(grids) };
        }

        Study study = Adopting(takeOutdated: true);
        if (rerunOutdated && study._manifest.Experiments.Any(design => design.Outdated.Any()))
        {
            study.KeepReports();
            study = Adopting(takeOutdated: false);
        }

        if (before is null || AtomicFile.Read(study.ManifestPath) != study.ManifestText)
        {
            new ReportFolder(folder).Delete(warn);
            AtomicFile.Write(study.ManifestPath, study.ManifestText);
        }

        study.TellOfOtherRuns();
        return study;
    }

    /// <summary>Opens a folder that <c>experiment</c> or <c>reproduce</c> made. It needs no catalog and no experiment file.</summary>
    public static Study Open(string folder, Action<string> warn)
    {
        string path = Path.Combine(folder, ManifestName);
        return !File.Exists(path)
            ? throw new InputException($"{Text.QuotePath(folder)} is no result folder: it has no {ManifestName}.")
            : StoredFormat.Read(path, StoredTypes.Default.Manifest) is { } manifest ? new Study(folder, manifest, warn)
            : throw new InputException($"{Text.QuotePath(path)} is damaged. Run the experiment again to restore it; no run is lost.");
    }

    /// <summary>Whether every run that can be executed has a file. It reads none of them, so it is quick.</summary>
    public bool LooksComplete() => Store.ListIds().IsSupersetOf(
        from cell in CellsOf(_manifest)
        where !cell.IsOutdated
        from number in Enumerable.Range(1, cell.Runs)
        select PlannedRun.IdOf(cell.Key, number));

    /// <summary>Reads all the runs that there are so far.</summary>
    public StudyResults Load()
    {
        SortedSet<string> versions = new(StringComparer.Ordinal);
        RunResult? Read(string key, int number)
        {
            StoredRun? run = Store.Read(key, number);
            versions.UnionWith(run is null ? [] : [run.ToolVersion]);
            return run?.ToResult();
        }

        ExperimentResults[] experiments = [.. _manifest.Experiments.Select(design => new ExperimentResults(design, Read))];
        if (versions.Count > 1)
        {
            _warn($"The runs come from several releases of PeakTrack ({string.Join(", ", versions)}). A new folder parts them.");
        }

        return new StudyResults(experiments, _manifest.IsReproduction, [.. versions]);
    }

    /// <summary>The one place where reports are written, whoever finished the runs.</summary>
    public StudyReport WriteReports()
    {
        StudyReport report = new(Load());
        new ReportFolder(Folder).Write(report.Files());
        return report;
    }

    private static IEnumerable<(string Key, int Runs, bool IsOutdated)> CellsOf(Manifest manifest) =>
        from design in manifest.Experiments
        from pair in design.Pairs()
        select (
            design.CellOf(pair.Algorithm, pair.Problem).GetKey(), design.Runs,
            design.OutdatedCellOf(pair.Algorithm.Label, pair.Problem.Label) is not null);

    private Manifest? ReadManifest() =>
        File.Exists(ManifestPath) ? StoredFormat.Read(ManifestPath, StoredTypes.Default.Manifest) : null;

    /// <summary>Writes the reports of the outdated runs where those of the new ones will not replace them.</summary>
    private void KeepReports()
    {
        string place = Path.Combine(Folder, "outdated", FileNames.Digest(ManifestText));
        new ReportFolder(place).Write(new StudyReport(Load()).Files());
        _warn($"The outdated runs are run again. They stay stored, and their reports are in {Text.QuotePath(place)}.");
    }

    private void TellOfOtherRuns()
    {
        if (Store.ListKeys().Except(CellsOf(_manifest).Select(cell => cell.Key)).Count() is var others and > 0)
        {
            _warn($"{Text.QuotePath(Folder)} also holds runs of {Plural.Of(others, "other setting")}. "
                + "They are kept, and left out of the reports.");
        }

        string[] changes =
            [.. _manifest.Experiments.SelectMany(design => design.Outdated).SelectMany(cell => cell.Changes).Distinct()];
        if (changes.Length > 0)
        {
            _warn($"Some stored runs are outdated: {string.Join("; ", changes)}. The reports show them, and no new run "
                + "joins them. --rerun-outdated (RerunOutdated in C#) runs them again, and keeps the old ones.");
        }
    }

    /// <summary>The first report must not replace a file of the user's.</summary>
    private void RefuseForeignFiles()
    {
        if (Folder.Trim() == "" || File.Exists(Folder))
        {
            throw new InputException(
                $"The results need a folder, but {Text.QuotePath(Folder)} is {(File.Exists(Folder) ? "a file" : "no name")}.");
        }

        if (IsResultFolder())
        {
            return;
        }

        ExperimentResults[] empty = [.. _manifest.Experiments.Select(design => new ExperimentResults(design, (_, _) => null))];
        string? taken = new StudyReport(new StudyResults(empty, _manifest.IsReproduction, [])).Files()
            .Select(file => Path.Combine(Folder, file.Path)).Append(ManifestPath).FirstOrDefault(Path.Exists);

        // Another shard may have made the file meanwhile. It writes the manifest first, so a second look settles that.
        if (taken is not null && !IsResultFolder())
        {
            throw new InputException(
                $"{Text.QuotePath(taken)} would be replaced, and the folder is no result folder. Choose another.");
        }
    }

    /// <summary>A damaged manifest is ours if reports or runs of ours stand beside it.</summary>
    private bool IsResultFolder() => ReadManifest() is not null || new ReportFolder(Folder).HasReports
        || (File.Exists(ManifestPath) && Store.ListKeys().Any(key => Store.ReadCell(key) is not null));
}
