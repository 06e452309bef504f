using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// One measurement, as the engine and the journal pass it on. Its arrays are borrowed, so whoever keeps it takes a
/// <see cref="Copy"/>.
/// </summary>
/// <param name="Trial">The trial that it answers; 0 if it was not asked for.</param>
/// <param name="Point">The setting as it was really applied, in the user's units.</param>
/// <param name="Value">The objective's value. NaN and the infinities mark a failure.</param>
internal readonly record struct Reading(long Trial, double[] Point, double Value)
{
    public ReadOnlyMemory<double> Constraints { get; init; }

    /// <summary>The time that was told, if any. The engine fills in its clock's before it passes a reading on.</summary>
    public double? Time { get; init; }

    /// <inheritdoc cref="Evaluation.Changed"/>
    public bool Changed { get; init; }

    public bool IsFailed => ScoreFor(Goal.Maximize) == Score.Failed;

    public bool IsFeasible => Score.IsFeasible(ScoreFor(Goal.Maximize));

    public static Reading Of(long trial, double[] asked, in Evaluation evaluation) =>
        new(trial, evaluation.AppliedPoint.IsEmpty ? asked : evaluation.AppliedPoint.ToArray(), evaluation.Value)
        {
            Constraints = evaluation.Constraints,
            Time = evaluation.Time,
            Changed = evaluation.Changed,
        };

    public static Reading Of(Observation observation) =>
        new(0, [.. observation.Point], observation.Value) { Constraints = observation.Constraints, Time = observation.Time };

    public Observation ToObservation() => new(Point, Value) { Constraints = Constraints, Time = Time };

    /// <summary>Higher is better; see <see cref="Score"/>.</summary>
    public double ScoreFor(Goal goal) => Score.Of(goal, Value, Constraints.Span);

    public Reading Copy() => this with { Point = [.. Point], Constraints = Constraints.ToArray() };

    public Reading Transfer(Checkpoint checkpoint) =>
        new(checkpoint.Keep(Trial), checkpoint.Keep(Point ?? []), checkpoint.Keep(Value))
        {
            Constraints = checkpoint.Keep(Constraints.ToArray()),
            Time = checkpoint.KeepOptional(Time),
            Changed = checkpoint.Keep(Changed),
        };
}
