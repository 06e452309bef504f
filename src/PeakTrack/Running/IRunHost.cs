using PeakTrack.Engine;

namespace PeakTrack.Running;

/// <summary>What a loop runs on: an engine behind a lock, and ways to ask and tell that also record and raise events.</summary>
internal interface IRunHost
{
    /// <summary>To be held for every use of <see cref="Engine"/>, <see cref="TryAsk"/> and <see cref="Tell"/>.</summary>
    Lock SyncRoot { get; }

    RunEngine Engine { get; }

    void Tell(long trialId, Evaluation evaluation, FailureEventArgs? failure);

    TrackerResult Stop(StopReason reason);

    /// <summary>Hands out a trial, if one is available.</summary>
    OpenTrial? TryAsk();
}
