using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Steps an optimizer through its iterators: the guesses, Start, then Search, with React after each change.</summary>
internal sealed class BatchIterator
{
    /// <summary>Notices that come faster than this are merged, or the optimizer would do nothing but react.</summary>
    private const int FewestEvaluationsBetweenReactions = 40;

    private IEnumerator<Batch> _batches;
    private bool _searching;
    private long _searched = FewestEvaluationsBetweenReactions;

    public BatchIterator(Optimizer optimizer, Batch guesses)
    {
        Optimizer = optimizer;
        _batches = GuessAndStart(guesses).GetEnumerator();
    }

    public Optimizer Optimizer { get; }

    /// <summary>
    /// Whether the batch under way may be dropped for a reaction. A start or a reaction always runs to its end.
    /// </summary>
    public bool CanReact => _searching && _searched >= FewestEvaluationsBetweenReactions;

    /// <summary>Whether <see cref="Optimizer.Start"/> has ended.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>Hands back the evaluated batch, and gets the next one or <see cref="Batch.ChangeDetected"/>.</summary>
    public Batch Next(int evaluated)
    {
        _searched += _searching ? evaluated : 0;
        while (true)
        {
            if (_batches.MoveNext())
            {
                if (_batches.Current is var batch && (batch.Count > 0 || batch == Batch.ChangeDetected))
                {
                    return batch;
                }
            }
            else if (_searching)
            {
                throw new InvalidOperationException($"{Optimizer.GetType().Name}.Search ended; it must yield batches without end.");
            }
            else
            {
                SwitchTo(Optimizer.Search(), searching: true);
            }
        }
    }

    public void React()
    {
        _searched = 0;
        SwitchTo(Optimizer.React(), searching: false);
    }

    private void SwitchTo(IEnumerable<Batch> batches, bool searching)
    {
        _batches.Dispose();
        (_batches, HasStarted, _searching) = (batches.GetEnumerator(), true, searching);
    }

    private IEnumerable<Batch> GuessAndStart(Batch guesses)
    {
        yield return guesses;
        foreach (Batch batch in Optimizer.Start(guesses))
        {
            yield return batch;
        }
    }
}
