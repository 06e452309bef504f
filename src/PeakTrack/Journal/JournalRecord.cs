using PeakTrack.Algorithms;
using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>A line of a journal after its header.</summary>
/// <param name="Evaluations">The evaluations told up to and including this record: the journal's clock.</param>
internal abstract record JournalRecord(long Evaluations);

/// <summary>A value that was told. <c>Cause</c> says why the objective gave none, if that is known.</summary>
internal sealed record EvaluationRecord(long Evaluations, long Trial, double[] Asked, Evaluation Evaluation, string? Cause)
    : JournalRecord(Evaluations)
{
    /// <summary>The point as it was really applied.</summary>
    public double[] Point => Evaluation.AppliedPoint.IsEmpty ? Asked : Evaluation.AppliedPoint.ToArray();

    public bool IsFailed => ScoreFor(Goal.Maximize) == Score.Failed;

    public bool IsFeasible => Score.IsFeasible(ScoreFor(Goal.Maximize));

    /// <summary>Higher is better; see <see cref="Score"/>.</summary>
    public double ScoreFor(Goal goal) => Score.Of(goal, Evaluation);

    public Observation ToObservation() =>
        new(Point, Evaluation.Value) { Constraints = Evaluation.Constraints, Time = Evaluation.Time };
}

/// <summary>A trial was handed out, in a run where <see cref="RunEngine.AsksMatter"/>.</summary>
internal sealed record AskRecord(long Evaluations, long Trial, double[] Point) : JournalRecord(Evaluations);

/// <summary>The engine's state after the records before it, as that revision of the algorithm saved it.</summary>
internal sealed record CheckpointRecord(long Evaluations, int Revision, byte[] State) : JournalRecord(Evaluations);

/// <summary>Something that the caller said between evaluations.</summary>
internal abstract record InterjectionRecord(long Evaluations) : JournalRecord(Evaluations)
{
    /// <summary>The highest trial handed out by then. Only replay needs it.</summary>
    public long Asked { get; init; }
}

/// <summary>A measurement that was not asked for: a row of a table if <c>Imported</c>, and otherwise an observation.</summary>
internal sealed record ObservationRecord(long Evaluations, Observation Observation, bool Imported)
    : InterjectionRecord(Evaluations)
{
    /// <summary>The trial that it answered, if it is a late answer; see <see cref="LateAnswers"/>.</summary>
    public long? Trial { get; init; }

    /// <summary>Whether a change overtook it, so that it is only kept.</summary>
    public bool Outdated { get; init; }
}

/// <summary>The caller announced a change.</summary>
internal sealed record NoticeRecord(long Evaluations) : InterjectionRecord(Evaluations);

/// <summary>The caller said what time it is.</summary>
internal sealed record TimeRecord(long Evaluations, double Time) : InterjectionRecord(Evaluations);

/// <summary>A change was seen. There is one for each change that a result counts.</summary>
internal sealed record ChangeRecord(long Evaluations, bool Announced) : JournalRecord(Evaluations);

/// <summary>A step of an optimum's trajectory. An id can appear again after it has vanished.</summary>
internal sealed record OptimumRecord(long Evaluations, OptimumNews News, Optimum Optimum) : JournalRecord(Evaluations);

/// <summary>
/// A fresh optimizer took over here, at these points. <c>Space</c> has the bounds from here on; version 1 lacks it.
/// </summary>
internal sealed record RestartRecord(long Evaluations, IReadOnlyList<Optimum> Points, SearchSpace? Space = null)
    : JournalRecord(Evaluations)
{
    /// <inheritdoc cref="Origin.Standing"/>
    public IReadOnlyList<Optimum> Standing { get; init; } = [];

    /// <inheritdoc cref="Origin.Best"/>
    public Optimum? Best { get; init; }
}

/// <summary>
/// The result when the journal was closed. A killed run has none at its end, and a resumed run goes on after it.
/// </summary>
internal sealed record ResultRecord(long Evaluations, StopReason? StopReason, Optimum? Best, IReadOnlyList<Optimum> Optima)
    : JournalRecord(Evaluations)
{
    /// <inheritdoc cref="TrackerResult.BestMeasured"/>
    public Optimum? BestMeasured { get; init; }
}
