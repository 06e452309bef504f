using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>One way to read the paper, which leaves three things in doubt, with our results under it.</summary>
/// <param name="Study">Our results.</param>
/// <param name="Shape">It prints lorentzian peaks, and cites a scenario of cones.</param>
/// <param name="Population">It states 50 particles, and reports more peaks than 50 can hold.</param>
/// <param name="Error">It defines the error before change, and calls it the offline error.</param>
internal sealed record Interpretation(StudyResults Study, string Shape, int Population, string Error)
{
    public static readonly string[] Shapes = ["lorentzian", "cone"];
    public static readonly string[] Errors = [MeasureNames.ErrorBeforeChange, MeasureNames.OfflineError];
    public static readonly int[] Populations = [50, 100];

    /// <summary>All eight. The first is the paper as printed.</summary>
    public static IReadOnlyList<Interpretation> All(StudyResults study) =>
    [
        .. from error in Errors
           from shape in Shapes
           from population in Populations
           select new Interpretation(study, shape, population, error),
    ];

    /// <summary>The paper states 50 particles. The larger swarm was chosen because it matches Table 2.</summary>
    public bool IsFitted => Population != Populations[0];

    public string Swarm => IsFitted ? $"{Population} particles (fitted)" : $"{Population} particles";

    public string Name => $"{Shape}, {Swarm}, {Error}";

    /// <summary>The label of the problem in experiments that sweep nothing but the shape.</summary>
    public string Problem => $"mpb shape={Shape}";

    /// <summary>Null in a folder from a release that did not have the experiment.</summary>
    public ExperimentResults? ResultsOf(string experiment) =>
        Study.Experiments.SingleOrDefault(results => results.Design.Name == experiment);

    /// <summary>An algorithm's label under this interpretation: MPSO and its variants come in both sizes.</summary>
    public string Label(string algorithm) => IsSized(algorithm) ? $"{algorithm} population={Population}" : algorithm;

    /// <summary>The label as people see it.</summary>
    public string Title(string algorithm) => IsSized(algorithm) && IsFitted ? $"{Label(algorithm)} (fitted)" : Label(algorithm);

    /// <summary>Our runs for a cell of a table.</summary>
    public Sample At(PaperTable table, string algorithm, double row) => Find(
        table.Experiment, Label(algorithm), $"{Problem} {table.Option}={Text.Of(row)}",
        table.CountsPeaks ? MeasureNames.PeaksFound : Error);

    /// <summary>Our errors in an experiment, with what the labels of the algorithm and the problem add to it.</summary>
    public Sample At(string experiment, string algorithm, string options = "", string problemOptions = "") =>
        Find(experiment, $"{Label(algorithm)} {options}".TrimEnd(), $"{Problem} {problemOptions}".TrimEnd(), Error);

    /// <summary>Our errors in a single environment, had it ended after so many evaluations.</summary>
    public Sample After(int evaluations, string experiment, string algorithm)
    {
        double ErrorOf(RunResult run)
        {
            double[] errors =
                [.. run.ErrorCurve.TakeWhile(point => point.Evaluations <= evaluations).Select(point => point.Error)];
            return Error == MeasureNames.OfflineError ? errors.Average() : errors[^1];
        }

        return Holding(experiment, Label(algorithm), Problem) is { } results
            ? new Sample(results.GetRuns(Label(algorithm), Problem).ToDictionary(run => run.Key, run => ErrorOf(run.Value)))
            : Sample.Empty;
    }

    private static bool IsSized(string algorithm) =>
        algorithm == Column.Mpso || OperatorLabels.Contains(algorithm) || ScheduleLabels.Contains(algorithm);

    private Sample Find(string experiment, string algorithm, string problem, string measure) =>
        Holding(experiment, algorithm, problem) is { } results
            ? new Sample(results.GetSample(algorithm, problem, measure))
            : Sample.Empty;

    private ExperimentResults? Holding(string experiment, string algorithm, string problem) =>
        ResultsOf(experiment) is { } results && results.Algorithms.Contains(algorithm) && results.Problems.Contains(problem)
            ? results
            : null;
}
