using System.Text.RegularExpressions;

namespace PeakTrack.Lab.Measures;

/// <summary>The names of the built-in measures, as results, stored runs and reports have them.</summary>
internal static partial class MeasureNames
{
    public const string OfflineError = "offlineError", ErrorBeforeChange = "errorBeforeChange", ReportedError = "reportedError";
    public const string PeaksFound = "peaksFound", Recall = "recall", Precision = "precision", IdSwitches = "idSwitches";
    public const string ReportedRegret = "reportedRegret", PaidRegret = "paidRegret";
    public const string Loss = "loss", HoldingLoss = "holdingLoss", ExcessLoss = "excessLoss", OverLimit = "overLimit";
    public const string SuccessRate = "successRate", Efficiency = "efficiency";
    public const string Solved = "solved", EvaluationsToSolve = "evaluationsToSolve";
    public const string OptimaListed = "optimaListed", FalseOptima = "falseOptima";

    public static readonly string[] HigherIsBetter =
        [PeaksFound, Recall, Precision, PeakRatio.Name, SuccessRate, Efficiency, Solved, .. TargetsReached.AllNames];

    /// <summary>A measure in plain words, with the way in which it is better.</summary>
    public static string Explain(string name)
    {
        string words = name switch
        {
            OfflineError => "Mean error over all evaluations",
            ErrorBeforeChange => "Mean error just before a change",
            ReportedError => "Mean error of the reported best point",
            PeaksFound => "Peaks found",
            Recall => "Share of the visible peaks that are reported",
            Precision => "Share of the reported optima that are true",
            IdSwitches => "Share of the matches with a changed id",
            ReportedRegret => "Mean loss of the reported best point",
            PaidRegret => "Mean loss of all evaluations",
            Loss => "Mean loss against the best setting",
            HoldingLoss => "Mean loss if left alone",
            ExcessLoss => "Loss beyond leaving it alone",
            OverLimit => "Percent of the readings over a limit",
            Efficiency => "Share of the available output",
            _ => char.ToUpperInvariant(name[0]) + WordBreak().Replace(name[1..], " ").ToLowerInvariant(),
        };
        bool isHigherBetter = HigherIsBetter.Contains(name) || name.StartsWith(PeakRatio.Name, StringComparison.Ordinal);
        return name is HoldingLoss or OptimaListed ? words : $"{words} ({(isHigherBetter ? "higher" : "lower")} is better)";
    }

    [GeneratedRegex(@"(?<=[a-z]{2})(?=[A-Z\d])")]
    private static partial Regex WordBreak();
}
