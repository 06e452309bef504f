using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Holds a run's optimizer, and knows when it can say what it has found.</summary>
internal interface IReporter
{
    Optimizer Optimizer { get; }

    /// <summary>Refills a report, or leaves it empty while the optimizer has no whole state.</summary>
    void Report(OptimaReport report);
}
