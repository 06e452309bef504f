using PeakTrack.Tracking;

namespace PeakTrack;

// Events wait until the call that caused them has done its work, so a handler may call the tracker, or throw.
public sealed partial class Tracker
{
    private readonly Queue<Action> _events = [];

    /// <summary>Raised when a change is announced or detected.</summary>
    public event EventHandler<ChangeEventArgs>? ChangeSeen;

    /// <summary>Raised when an optimum is found, or a lost one found again.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumAppeared;

    /// <summary>Raised when an optimum has moved by 0.05% of the range, or has a new value after a change.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumMoved;

    /// <summary>Raised when an optimum is gone, or no longer followed.</summary>
    public event EventHandler<OptimumEventArgs>? OptimumVanished;

    /// <summary>Raised by <c>Run</c> and <c>RunAsync</c> when the objective has thrown.</summary>
    public event EventHandler<FailureEventArgs>? ObjectiveFailed;

    /// <summary>The optima that have appeared and not vanished, as at the latest survey.</summary>
    internal IEnumerable<Optimum> PublishedOptima =>
        _view.Identities.Known.Where(identity => identity.IsLive).Select(_view.ToOptimum);

    internal void PublishFailure(FailureEventArgs failure) => ObjectiveFailed?.Invoke(this, failure);

    private void PublishChange(bool announced)
    {
        _journal?.RecordChange(Changes, Evaluations, announced);
        if (ChangeSeen is { } handlers)
        {
            Enqueue(handlers, new ChangeEventArgs(Evaluations, announced));
        }
    }

    private void Publish(OptimumNews news, Identity identity)
    {
        _journal?.RecordOptimum(news, Evaluations, _view.ToOptimum(identity));
        EventHandler<OptimumEventArgs>? handlers = news switch
        {
            OptimumNews.Appeared => OptimumAppeared,
            OptimumNews.Moved => OptimumMoved,
            _ => OptimumVanished,
        };
        if (handlers is not null)
        {
            Enqueue(handlers, new OptimumEventArgs(Evaluations, _view.ToOptimum(identity)));
        }
    }

    private void Enqueue<T>(EventHandler<T> handlers, T news) => _events.Enqueue(() => handlers(this, news));

    private void Deliver()
    {
        _journal?.Commit();
        while (_events.TryDequeue(out Action? raise))
        {
            raise();
        }
    }
}
