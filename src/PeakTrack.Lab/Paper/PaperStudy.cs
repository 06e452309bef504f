using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Paper;

/// <summary>The MPSO paper's study: the files of experiments/paper, which are embedded, and the labels that they give.</summary>
internal static class PaperStudy
{
    public const string Peaks = "peaks", Shift = "shift", Period = "period";
    public const string Operators = "operators", Schedules = "schedules", Sensitivity = "sensitivity";

    public static readonly string[] Experiments = [Peaks, Shift, Period, Operators, Schedules, Sensitivity];

    /// <summary>The experiments; <paramref name="runs"/> replaces the paper's 50.</summary>
    public static IReadOnlyList<Grid> Load(int? runs) =>
        [.. Experiments.Select(name => ExperimentFile.Parse(SourceOf(name), $"{name}.toml", Catalog.BuiltIn, runs))];

    public static string SourceOf(string experiment) => Embedded.Read($"paper/{experiment}.toml");

    /// <summary>The labels of the algorithms in the paper's tables.</summary>
    public static class Column
    {
        public const string Mpso = "MPSO", Spso = "SPSO", Sompso = "SOMPSO (reconstruction)", Ring = "sPSO (ring)";
        public const string Cpso = "CPSO", Mcpso = "mCPSO", Mqso = "mQSO";
    }
}
