using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;
using PeakTrack.Lab.Reports;

namespace PeakTrack.Lab;

/// <summary>A result folder: study.json, the runs, and the reports made from them.</summary>
internal sealed class Study
{
    private const string ManifestName = "study.json", ReportList = ".reports";

    private readonly Manifest _manifest;
    private readonly Action<string> _warn;

    private Study(string folder, Manifest manifest, Action<string> warn) =>
        (Folder, _manifest, _warn, Store) = (folder, manifest, warn, new RunStore(Path.Combine(folder, "runs"), warn));

    public string Folder { get; }

    public RunStore Store { get; }

    /// <summary>Makes the folder that of these experiments. Runs stay; reports of other experiments go.</summary>
    public static Study Create(string folder, Manifest manifest, Action<string> warn)
    {
        Study study = new(folder, manifest, warn);
        string path = Path.Combine(folder, ManifestName), text = StoredFormat.Write(manifest, StoredTypes.Default.Manifest);
        study.RefuseForeignFiles(path);
        if (!HasManifest(path) || File.ReadAllText(path) != text)
        {
            study.DeleteReports();
            AtomicFile.Write(path, text);
        }

        if (study.Store.ListKeys().Except(study.Cells().Select(cell => cell.Key)).Count() is var others and > 0)
        {
            warn($"{Text.QuotePath(folder)} also holds runs of {Plural.Of(others, "other setting")}. "
                + "They are kept, and left out of the reports.");
        }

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

    /// <summary>Whether every run has a file. It reads none of them, so it is quick.</summary>
    public bool LooksComplete() => Store.ListIds().IsSupersetOf(
        Cells().SelectMany(cell => Enumerable.Range(1, cell.Runs).Select(number => PlannedRun.IdOf(cell.Key, number))));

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
        List<string> written = [];
        foreach (ReportFile file in report.Files())
        {
            AtomicFile.Write(Path.Combine(Folder, file.Path), file.Text);
            written.Add(file.Path);
        }

        AtomicFile.Write(Path.Combine(Folder, ReportList), string.Concat(written.Select(path => $"{path}\n")));
        return report;
    }

    private static bool HasManifest(string path) =>
        File.Exists(path) && StoredFormat.Read(path, StoredTypes.Default.Manifest) is not null;

    /// <summary>The first report must not replace a file of the user's. Looking for those first is safe while shards race.</summary>
    private void RefuseForeignFiles(string manifestPath)
    {
        if (Folder.Trim() == "" || File.Exists(Folder))
        {
            throw new InputException(
                $"The results need a folder, but {Text.QuotePath(Folder)} is {(File.Exists(Folder) ? "a file" : "no name")}.");
        }

        // A damaged manifest is ours if reports or runs of ours stand beside it.
        bool isOurs = HasManifest(manifestPath) || File.Exists(Path.Combine(Folder, ReportList))
            || (File.Exists(manifestPath) && Store.ListKeys().Intersect(Cells().Select(cell => cell.Key)).Any());
        if (isOurs)
        {
            return;
        }

        ExperimentResults[] empty = [.. _manifest.Experiments.Select(design => new ExperimentResults(design, (_, _) => null))];
        string? taken = new StudyReport(new StudyResults(empty, _manifest.IsReproduction, [])).Files()
            .Select(file => Path.Combine(Folder, file.Path)).Append(manifestPath).FirstOrDefault(Path.Exists);
        if (taken is not null)
        {
            throw new InputException(
                $"{Text.QuotePath(taken)} would be replaced, and the folder is no result folder. Choose another.");
        }
    }

    private IEnumerable<(string Key, int Runs)> Cells() =>
        from design in _manifest.Experiments
        from pair in design.Pairs()
        select (design.CellOf(pair.Algorithm, pair.Problem).GetKey(), design.Runs);

    private void DeleteReports()
    {
        string list = Path.Combine(Folder, ReportList), root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder));
        foreach (string path in (File.Exists(list) ? File.ReadAllLines(list) : []).Select(line => Path.GetFullPath(line, root)))
        {
            if (path.StartsWith(root + Path.DirectorySeparatorChar, StringComparison.Ordinal) && File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }
}
