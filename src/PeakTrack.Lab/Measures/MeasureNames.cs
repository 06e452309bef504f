namespace PeakTrack.Lab.Measures;

/// <summary>The names of the built-in measures, as results, stored runs and reports have them.</summary>
internal static class MeasureNames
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
}
