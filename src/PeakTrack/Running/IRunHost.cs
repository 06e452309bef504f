using PeakTrack.Engine;

namespace PeakTrack.Running;

/// <summary>What a loop runs on: an engine to ask, behind a lock, and a way to tell that also records and raises events.</summary>
internal interface IRunHost
{
    /// <summary>To be held for every use of <see cref="Engine"/> and <see cref="Tell"/>.</summary>
    Lock Gate { get; }

    RunEngine Engine { get; }

    void Tell(long trialId, Evaluation evaluation, FailureEventArgs? failure);

    TrackerResult Stop(StopReason reason);
}
