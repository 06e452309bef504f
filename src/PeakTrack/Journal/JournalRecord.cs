using PeakTrack.Algorithms;
using PeakTrack.Tracking;

namespace PeakTrack.Journal;

/// <summary>A line of a journal after its header.</summary>
/// <param name="Evaluations">The evaluations told up to and including this record: the journal's clock.</param>
internal abstract record JournalRecord(long Evaluations);

/// <summary>A value that was told. <c>Cause</c> says why the objective gave none, if that is known.</summary>
internal sealed record EvaluationRecord(long Evaluations, long Trial, double[] Point, Evaluation Evaluation, string? Cause)
    : JournalRecord(Evaluations)
{
    public bool IsFailed => ScoreFor(Goal.Maximize) == Score.Failed;

    public bool IsFeasible => Score.IsFeasible(ScoreFor(Goal.Maximize));

    /// <summary>Higher is better; see <see cref="Score"/>.</summary>
    public double ScoreFor(Goal goal) => Score.Of(goal == Goal.Maximize ? Evaluation.Value : -Evaluation.Value, Evaluation.Violation);
}

/// <summary>
/// A call of <see cref="Tracker.NotifyChange"/>, when trials up to <c>Asked</c> had been handed out. Only replay needs it.
/// </summary>
internal sealed record NoticeRecord(long Evaluations, long Asked) : JournalRecord(Evaluations);

/// <summary>A change was seen. There is one for each change that a result counts.</summary>
internal sealed record ChangeRecord(long Evaluations, bool Announced) : JournalRecord(Evaluations);

/// <summary>A step of an optimum's trajectory. An id can appear again after it has vanished.</summary>
internal sealed record OptimumRecord(long Evaluations, OptimumNews News, Optimum Optimum) : JournalRecord(Evaluations);

/// <summary>Replay failed here, and a fresh optimizer started from these points.</summary>
internal sealed record RestartRecord(long Evaluations, IReadOnlyList<Optimum> Points) : JournalRecord(Evaluations);

/// <summary>The result when the journal was closed. A killed run has none at its end, and a resumed run goes on after it.</summary>
internal sealed record ResultRecord(long Evaluations, StopReason? StopReason, Optimum? Best, IReadOnlyList<Optimum> Optima)
    : JournalRecord(Evaluations);
