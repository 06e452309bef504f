using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// One measurement, as the engine and the journal pass it on. Its arrays are borrowed, so whoever keeps it takes a
/// <see cref="Copy"/>.
/// </summary>
/// <param name="Trial">The trial that it answers; 0 if it was not asked for.</param>
/// <param name="Point">The setting as it was really applied, in the user's units.</param>
/// <param name="Value">The objective's value. NaN and the infinities mark a failure.</param>
internal record struct Reading(long Trial, double[] Point, double Value)
{
    /// <summary>The answer to a trial whose point was <paramref name="asked"/>.</summary>
    public Reading(in Evaluation answer, long trial, double[] asked)
        : this(trial, answer.AppliedPoint.IsEmpty ? asked : answer.AppliedPoint.ToArray(), answer.Value)
    {
        (Constraints, Context, Time, Changed) = (answer.Constraints, OrNull(answer.Context), answer.Time, answer.Changed);
        Sigma = OrZero(answer.Sigma);
    }

    /// <summary>The value's standard error; 0 if none was told.</summary>
    public double Sigma { get; init; }

    public ReadOnlyMemory<double> Constraints { get; init; }

    /// <summary>The readings of the conditions, if it has any. The array is never altered, so all may keep it.</summary>
    public double[]? Context { get; set; }

    /// <summary>The time that was told, if any. The engine fills in its clock's before it passes a reading on.</summary>
    public double? Time { get; set; }

    /// <inheritdoc cref="Evaluation.Changed"/>
    public bool Changed { get; init; }

    public readonly bool IsFailed => ScoreFor(Goal.Maximize) == Score.Failed;

    public readonly bool IsFeasible => Score.IsFeasible(ScoreFor(Goal.Maximize));

    public static Reading Of(Observation observation) => new(0, [.. observation.Point], observation.Value)
    {
        Sigma = OrZero(observation.Sigma),
        Constraints = observation.Constraints,
        Context = OrNull(observation.Context),
        Time = observation.Time,
    };

    public readonly Observation ToObservation() =>
        new(Point, Value) { Sigma = Sigma, Constraints = Constraints, Context = Context, Time = Time };

    /// <summary>Higher is better; see <see cref="Score"/>.</summary>
    public readonly double ScoreFor(Goal goal) => Score.Of(goal, Value, Constraints.Span);

    public readonly Reading Copy() => this with { Point = [.. Point], Constraints = Constraints.ToArray() };

    public readonly Reading Transfer(Checkpoint checkpoint) =>
        new(checkpoint.Keep(Trial), checkpoint.Keep(Point ?? []), checkpoint.Keep(Value))
        {
            Sigma = checkpoint.Keep(Sigma),
            Constraints = checkpoint.Keep(Constraints.ToArray()),
            Context = checkpoint.KeepOptional(Context),
            Time = checkpoint.KeepOptional(Time),
            Changed = checkpoint.Keep(Changed),
        };

    private static double OrZero(double sigma) => sigma is > 0 and < double.PositiveInfinity ? sigma : 0;

    private static double[]? OrNull(ReadOnlyMemory<double> values) => values.IsEmpty ? null : values.ToArray();
}
