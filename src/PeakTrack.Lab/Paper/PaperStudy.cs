using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Paper;

/// <summary>The MPSO paper's study: the files of experiments/paper, which are embedded, and the labels that they give.</summary>
internal static class PaperStudy
{
    public const string Peaks = "peaks", Shift = "shift", Period = "period";
    public const string Operators = "operators", Schedules = "schedules", Sensitivity = "sensitivity", Memory = "memory";

    /// <summary>The evaluations up to which the paper finds most local searches effective.</summary>
    public const int EarlyPhase = 2000;

    public static readonly string[] Experiments = [Peaks, Shift, Period, Operators, Schedules, Sensitivity, Memory];

    /// <summary>The curves of Figure 7, the last without local search, and those of Figure 8.</summary>
    public static readonly string[] OperatorLabels = ["MPSO_0", "MPSO_1", "MPSO_2", "LPSO"];

    /// <inheritdoc cref="OperatorLabels"/>
    public static readonly string[] ScheduleLabels = ["MPSO_p0", "MPSO_p1", "MPSO_d0", "MPSO_d1"];

    /// <summary>The experiments; <paramref name="runs"/> replaces their numbers of runs.</summary>
    public static IReadOnlyList<Grid> Load(int? runs) =>
        [.. Experiments.Select(name => ExperimentFile.Parse(SourceOf(name), $"{name}.toml", Catalog.BuiltIn, runs))];

    public static string SourceOf(string experiment) => Embedded.Read($"paper/{experiment}.toml");

    /// <summary>The labels of the algorithms in the paper's tables.</summary>
    public static class Column
    {
        public const string Mpso = "MPSO", Spso = "SPSO", Sompso = "SOMPSO (reconstruction)", Ring = "sPSO (ring)";
        public const string Cpso = "CPSO", Mcpso = "mCPSO", Mqso = "mQSO";

        /// <summary>Settings that are not the paper's, and were chosen because they come near its Table 2.</summary>
        public const string FittedMpso = "MPSO rs=1 (fitted)", FittedSpso = "SPSO-Q (fitted)";
    }
}
