using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Measures;
using static PeakTrack.Lab.Paper.PaperStudy;

namespace PeakTrack.Lab.Paper;

/// <summary>One way to read the paper, which leaves three things in doubt, with our results under it.</summary>
/// <param name="Study">Our results.</param>
/// <param name="Shape">It prints lorentzian peaks, and cites a scenario of cones.</param>
/// <param name="Population">It states 50 particles, and reports more peaks than 50 can hold.</param>
/// <param name="Error">It defines the error before change, and calls it the offline error.</param>
internal sealed record Reading(StudyResults Study, string Shape, int Population, string Error)
{
    public static readonly string[] Shapes = ["lorentzian", "cone"];
    public static readonly string[] Errors = [MeasureNames.ErrorBeforeChange, MeasureNames.OfflineError];
    public static readonly int[] Populations = [50, 100];

    /// <summary>All eight. The first is the paper as printed.</summary>
    public static IReadOnlyList<Reading> All(StudyResults study) =>
    [
        .. from error in Errors
           from shape in Shapes
           from population in Populations
           select new Reading(study, shape, population, error),
    ];

    public string Name => $"{Shape}, {Population} particles, {Error}";

    public ExperimentResults ResultsOf(string experiment) => Study.Experiments.Single(results => results.Design.Name == experiment);

    /// <summary>An algorithm's label under this reading: MPSO and its variants come in both sizes.</summary>
    public string Label(string algorithm) => IsSized(algorithm) ? $"{algorithm} population={Population}" : algorithm;

    public static bool IsSized(string algorithm) => algorithm.StartsWith(Column.Mpso, StringComparison.Ordinal) || algorithm == "LPSO";

    /// <summary>The label of the problem in experiments that sweep nothing but the shape.</summary>
    public string Problem => $"mpb shape={Shape}";

    /// <summary>Our runs for a cell of a table.</summary>
    public Sample At(PaperTable table, string algorithm, double row) => new(ResultsOf(table.Experiment).GetSample(
        Label(algorithm), $"{Problem} {table.Option}={Text.Of(row)}", table.CountsPeaks ? MeasureNames.PeaksFound : Error));

    /// <summary>Our errors in an experiment with one problem of each shape.</summary>
    public Sample At(string experiment, string algorithm, string options = "") =>
        new(ResultsOf(experiment).GetSample($"{Label(algorithm)} {options}".TrimEnd(), Problem, Error));
}
