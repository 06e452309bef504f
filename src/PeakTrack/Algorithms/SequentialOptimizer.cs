namespace PeakTrack.Algorithms;

/// <summary>
/// An optimizer that chooses one point at a time, at the moment that it is asked for. All measurements reach it through
/// <see cref="Optimizer.TakeObservations"/>: its own trials, the user's guesses, and those that nobody asked for.
/// </summary>
public abstract class SequentialOptimizer : Optimizer
{
    private double[] _present = [];

    /// <summary>
    /// The point that the next step is measured from: the latest one asked for, as it was applied if that is known.
    /// It is empty before the first.
    /// </summary>
    public ReadOnlySpan<double> Present => _present;

    /// <summary>
    /// During <see cref="Propose"/>, the id that the point's trial will get. A notice drops the points that have not gone out,
    /// and their ids are then proposed for again.
    /// </summary>
    internal long NextTrial { get; set; }

    /// <summary>
    /// The <see cref="OptimizerContext.Conditions"/> that a proposal, a report or a prediction is for; NaN for one that was not read.
    /// Setting them for a report or a prediction alters nothing.
    /// </summary>
    internal double[] Conditions { get; set; } = [];

    /// <summary>During <see cref="Propose"/>, whether the caller wants the best safe setting, and no experiment.</summary>
    internal bool IsPaused { get; set; }

    /// <summary>Set in <see cref="Propose"/>: whether the point is an experiment, and not the best known setting.</summary>
    internal bool IsProbe { get; set; }

    /// <summary>Why the optimizer holds a live machine, as it cannot make sense of its readings; null while it tunes.</summary>
    internal virtual string? HoldReason => null;

    /// <summary>Set by the optimizer, and cleared by the tracker when it has counted the change.</summary>
    internal bool HasDetectedChange { get; set; }

    /// <summary>
    /// Chooses the next point. The tracker pulls one that is too far back to <see cref="OptimizerContext.MaxStep"/>.
    /// </summary>
    /// <param name="point">Gets the coordinates.</param>
    /// <param name="pending">The points whose values it has not got yet. The batch is valid only during the call.</param>
    public abstract void Propose(Span<double> point, Batch pending);

    /// <summary>Takes the caller's word that the function has changed since the latest measurement that it got.</summary>
    public abstract void NoticeChange();

    /// <summary>
    /// Writes its whole state, with that of its random streams, so that a resume need not compute the run again.
    /// It must not alter the search. What another <see cref="Configurable.Revision"/> wrote is never loaded.
    /// </summary>
    public abstract void Save(BinaryWriter writer);

    /// <summary>
    /// Reads what <see cref="Save"/> wrote into a new optimizer, which then goes on exactly as the saved one would.
    /// </summary>
    public abstract void Load(BinaryReader reader);

    /// <summary>Gives the value that it expects at a point now, if it has a model. It must not alter the search.</summary>
    /// <param name="point">The coordinates.</param>
    /// <param name="mean">The expected <see cref="Batch.Objective"/>.</param>
    /// <param name="deviation">Its standard deviation.</param>
    public virtual bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation)
    {
        (mean, deviation) = (double.NaN, double.NaN);
        return false;
    }

    /// <summary>Not supported: the tracker calls <see cref="Propose"/>.</summary>
    public sealed override IEnumerable<Batch> Start(Batch guesses) => throw HasNoBatches();

    /// <inheritdoc cref="Start"/>
    public sealed override IEnumerable<Batch> Search() => throw HasNoBatches();

    /// <inheritdoc cref="Start"/>
    public sealed override IEnumerable<Batch> React() => throw HasNoBatches();

    /// <summary>As <see cref="TryPredict"/>, for the constraint with that index.</summary>
    internal virtual bool TryPredictConstraint(ReadOnlySpan<double> point, int index, out double mean, out double deviation)
    {
        (mean, deviation) = (double.NaN, double.NaN);
        return false;
    }

    /// <summary>Whether a prediction at a point rests on measurements under such conditions, and is more than a guess.</summary>
    internal virtual bool HasEvidenceAt(ReadOnlySpan<double> point) => false;

    internal void MoveTo(ReadOnlySpan<double> point) => _present = point.ToArray();

    /// <summary>Has a change counted that the optimizer has found itself.</summary>
    protected void ChangeDetected() => HasDetectedChange = true;

    private NotSupportedException HasNoBatches() => new($"{GetType().Name} proposes one point at a time, and yields no batches.");
}
