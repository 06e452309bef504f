using PeakTrack.Engine;

namespace PeakTrack.Journal;

/// <summary>A line of a journal after its header.</summary>
/// <param name="Evaluations">The evaluations told up to and including this record: the journal's clock.</param>
internal abstract record JournalRecord(long Evaluations)
{
    /// <summary>With what the caller says besides answers: the highest trial handed out by then, for replay.</summary>
    public long LastTrial { get; init; }
}

internal abstract record ReadingRecord(long Evaluations, Reading Reading) : JournalRecord(Evaluations)
{
    /// <inheritdoc cref="Evaluation.Readings"/>
    public IReadOnlyDictionary<string, double> Named { get; init; } = NamedReadings.None;
}

/// <summary>
/// The answer to a trial whose point was <c>Asked</c>. <c>Cause</c> says why the objective gave no value, if that is known.
/// </summary>
internal sealed record EvaluationRecord(long Evaluations, Reading Reading, double[] Asked, string? Cause = null)
    : ReadingRecord(Evaluations, Reading);

/// <summary>
/// A reading that was not asked for: a row of a table if <c>Imported</c>, and otherwise an observation. It has a trial if it is
/// one of the <see cref="LateAnswers"/>.
/// </summary>
internal sealed record ObservationRecord(long Evaluations, Reading Reading, bool Imported) : ReadingRecord(Evaluations, Reading)
{
    /// <summary>Whether a change overtook it, so that it is only kept.</summary>
    public bool Outdated { get; init; }
}

/// <summary>A trial was handed out, in a run where <see cref="RunEngine.AsksMatter"/>.</summary>
internal sealed record AskRecord(long Evaluations, long Trial, double[] Point) : JournalRecord(Evaluations)
{
    /// <inheritdoc cref="PeakTrack.Trial.IsProbe"/>
    public bool IsProbe { get; init; }

    /// <summary>Whether the caller wanted no experiment.</summary>
    public bool IsPaused { get; init; }
}

/// <summary>The caller said where the machine stands.</summary>
internal sealed record PositionRecord(long Evaluations, double[] Point) : JournalRecord(Evaluations);

/// <summary>The caller said with an ask what the conditions are.</summary>
internal sealed record ContextRecord(long Evaluations, double[] Context) : JournalRecord(Evaluations);

/// <summary>The model has read the rows of a table, without waiting for a trial.</summary>
internal sealed record ImportedRecord(long Evaluations) : JournalRecord(Evaluations);

internal sealed record AlertRecord(long Evaluations, AlertKind Kind, string Message) : JournalRecord(Evaluations);

/// <summary>The engine's state after the records before it, as that revision of the algorithm saved it.</summary>
internal sealed record CheckpointRecord(long Evaluations, int Revision, byte[] State) : JournalRecord(Evaluations);

/// <summary>The caller announced a change.</summary>
internal sealed record NoticeRecord(long Evaluations) : JournalRecord(Evaluations);

/// <summary>The caller said what time it is.</summary>
internal sealed record TimeRecord(long Evaluations, double Time) : JournalRecord(Evaluations);

/// <summary>A change was seen. There is one for each change that a result counts.</summary>
internal sealed record ChangeRecord(long Evaluations, bool Announced) : JournalRecord(Evaluations);

/// <summary>A step of an optimum's trajectory. An id can appear again after it has vanished.</summary>
internal sealed record OptimumRecord(long Evaluations, OptimumEventKind Kind, Optimum Optimum) : JournalRecord(Evaluations);

/// <summary>
/// A fresh optimizer took over here. <c>Space</c> has the bounds from here on; version 1 lacks it.
/// </summary>
internal sealed record RestartRecord(long Evaluations, Inheritance Inheritance, SearchSpace? Space) : JournalRecord(Evaluations)
{
    /// <summary>Holds the guesses and the recorded settings from here on. Version 2 lacks it.</summary>
    public TrackerOptions? Settings { get; init; }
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
