namespace PeakTrack.Algorithms;

/// <summary>
/// One run of an algorithm, which maximizes over the box [0, 100]^D. It is written as three iterators that yield batches.
/// The tracker runs <see cref="Start"/> and then <see cref="Search"/>. At a change it drops <see cref="Search"/> at the
/// batch under way, runs <see cref="React"/> and calls <see cref="Search"/> anew, so state belongs in fields.
/// </summary>
public abstract class Optimizer
{
    /// <summary>The length of the box's sides. Distances are thus in percent of each variable's range.</summary>
    public const double BoxSize = Geometry.BoxSize;

    /// <summary>Set by the optimizer, and cleared by the tracker when it has asked for a report.</summary>
    internal bool WantsSurvey { get; set; }

    /// <summary>Whether it knows the readings to be exact, and the function to stand still.</summary>
    internal virtual bool IsStill => false;

    /// <summary>The standard deviation that it has found the objective's noise to have; 0 if none.</summary>
    internal virtual double Noise => 0;

    /// <summary>Sets up the first state.</summary>
    /// <param name="guesses">The user's starting points, already evaluated; often empty.</param>
    public abstract IEnumerable<Batch> Start(Batch guesses);

    /// <summary>Searches, without end.</summary>
    public abstract IEnumerable<Batch> Search();

    /// <summary>Brings the state up to date after a change, announced or detected.</summary>
    public abstract IEnumerable<Batch> React();

    /// <summary>
    /// Takes measurements that were not asked for: imported rows, an earlier run's evaluations, or observations. Those known
    /// before the first trial come before <see cref="Start"/>; later ones may come while a batch is out, and must not alter it.
    /// </summary>
    /// <param name="observations">The points with their values. The batch is valid only during the call.</param>
    public virtual void TakeObservations(Batch observations)
    {
    }

    /// <summary>Says what has been found. It is called between batches, any number of times, and must not alter the search.</summary>
    public abstract void Report(OptimaReport report);

    /// <summary>Has a new or lost optimum published at once, rather than at the next regular report.</summary>
    protected void OptimaChanged() => WantsSurvey = true;
}
