using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab;

/// <summary>A grid of algorithms, problems and runs, described by a TOML file. All algorithms meet the same landscapes.</summary>
public sealed class Experiment
{
    private Experiment(Grid grid) => Grid = grid;

    internal Grid Grid { get; }

    /// <summary>Reads and checks an experiment file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="catalog">What the file can name; <see cref="Catalog.BuiltIn"/> when null.</param>
    /// <exception cref="InputException">The file cannot be used; the message names the line and the cause.</exception>
    public static Experiment Read(string path, Catalog? catalog = null) =>
        new(ExperimentFile.Parse(TextFile.Read(path), path, catalog ?? Catalog.BuiltIn));

    /// <summary>Reads and checks the text of an experiment file.</summary>
    /// <param name="text">The TOML text.</param>
    /// <param name="catalog">What the text can name; <see cref="Catalog.BuiltIn"/> when null.</param>
    /// <exception cref="InputException">The text cannot be used; the message names the line and the cause.</exception>
    public static Experiment Parse(string text, Catalog? catalog = null) =>
        new(ExperimentFile.Parse(text, "experiment", catalog ?? Catalog.BuiltIn));

    /// <summary>
    /// Executes the runs that the folder does not hold yet, stores each as it ends, and writes the tables and figures.
    /// </summary>
    /// <param name="folder">The result folder; it is made if need be.</param>
    /// <param name="options">Threads, progress, warnings, and what becomes of outdated runs.</param>
    /// <param name="cancellationToken">Abandons the runs under way. Finished runs stay stored.</param>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    /// <exception cref="IOException">A report is open in another program. The runs and the other reports are written.</exception>
    /// <exception cref="OperationCanceledException">The experiment was cancelled.</exception>
    public ExperimentResults Run(string folder, ExperimentOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new ExperimentOptions();
        Study study = Study.Create(folder, [Grid], options.Warning ?? Console.Error.WriteLine, options.RerunOutdated);
        IReadOnlyList<PlannedRun> missing = study.Store.FindMissing(study.Plan);
        int done = 0;
        void Finished() => options.Progress?.Invoke(Interlocked.Increment(ref done), missing.Count);
        study.Store.Execute(missing, options.Threads, Finished, cancellationToken);
        return study.WriteReports().Experiments[0].Results;
    }
}
