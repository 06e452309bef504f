namespace PeakTrack.Lab;

/// <summary>A grid of algorithms, problems and runs, described by a TOML file. All algorithms meet the same landscapes.</summary>
public sealed class Experiment
{
    private readonly IReadOnlyList<Algorithm> _algorithms;
    private readonly IReadOnlyList<Benchmark> _benchmarks;

    internal Experiment(string source, Design design, IReadOnlyList<Algorithm> algorithms, IReadOnlyList<Benchmark> benchmarks) =>
        (Source, Design, _algorithms, _benchmarks) = (source, design, algorithms, benchmarks);

    /// <summary>The text of its file.</summary>
    internal string Source { get; }

    internal Design Design { get; }

    /// <summary>Reads and checks an experiment file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="catalog">What the file can name; <see cref="Catalog.BuiltIn"/> when null.</param>
    /// <exception cref="InputException">The file cannot be used; the message names the line and the cause.</exception>
    public static Experiment Read(string path, Catalog? catalog = null) =>
        ExperimentFile.Parse(TextFile.Read(path), path, catalog ?? Catalog.BuiltIn);

    /// <summary>Reads and checks the text of an experiment file.</summary>
    /// <param name="text">The TOML text.</param>
    /// <param name="catalog">What the text can name; <see cref="Catalog.BuiltIn"/> when null.</param>
    /// <exception cref="InputException">The text cannot be used; the message names the line and the cause.</exception>
    public static Experiment Parse(string text, Catalog? catalog = null) =>
        ExperimentFile.Parse(text, "experiment", catalog ?? Catalog.BuiltIn);

    /// <summary>
    /// Executes the runs that the folder does not hold yet, stores each as it ends, and writes the tables and figures.
    /// </summary>
    /// <param name="folder">The result folder; it is made if need be.</param>
    /// <param name="options">Threads, progress and warnings.</param>
    /// <param name="cancellationToken">Abandons the runs under way. Finished runs stay stored.</param>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The experiment was cancelled.</exception>
    public ExperimentResults Run(string folder, ExperimentOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new ExperimentOptions();
        Study study = Study.Create(folder, new Manifest([Design]), options.Warning ?? Console.Error.WriteLine);
        IReadOnlyList<PlannedRun> missing = study.Store.FindMissing(Plan([this]));
        int done = 0;
        void Finished() => options.Progress?.Invoke(Interlocked.Increment(ref done), missing.Count);
        study.Store.Execute(missing, options.Threads, Finished, cancellationToken);
        StudyResults results = study.Load();
        study.WriteReports(results);
        return results.Experiments[0];
    }

    /// <summary>Lists the runs cell by cell. A run that several experiments or labels ask for is listed once.</summary>
    internal static IReadOnlyList<PlannedRun> Plan(IEnumerable<Experiment> experiments) =>
        [.. experiments.SelectMany(experiment => experiment.Plan()).DistinctBy(run => run.Id)];

    private IEnumerable<PlannedRun> Plan() =>
        from problem in Design.Problems.Zip(_benchmarks)
        from algorithm in Design.Algorithms.Zip(_algorithms)
        let cell = Design.CellOf(algorithm.First, problem.First)
        let key = cell.GetKey()
        let told = algorithm.First.FromProblem.Keys.Aggregate(algorithm.Second, (a, option) =>
            a.With(option, cell.AlgorithmOptions[option]))
        from number in Enumerable.Range(1, Design.Runs)
        select new PlannedRun(
            key, cell, new BenchmarkRun(problem.Second, told) { Seed = cell.Seed, Number = number, Informed = cell.Informed });
}
