namespace PeakTrack.Algorithms;

/// <summary>What an optimizer has found, in its own box and values.</summary>
public sealed class OptimaReport
{
    private readonly List<long?> _keys = [];

    internal OptimaReport(int dimension) => (Optima, Candidates, Estimate) = (new(dimension), new(dimension), new(dimension));

    internal Batch Optima { get; }

    internal Batch Candidates { get; }

    /// <summary>Holds one point if the optimizer has overruled the best single evaluation.</summary>
    internal Batch Estimate { get; }

    /// <summary>Adds a settled optimum, unless its value is a failure.</summary>
    /// <param name="point">Where it is.</param>
    /// <param name="value">Its latest known value.</param>
    /// <param name="key">
    /// The optimizer's own lasting name for it, if it has one. Optima with keys are trusted to be distinct. Without keys,
    /// the tracker merges those that nearly coincide and recognizes the others by position.
    /// </param>
    public void AddOptimum(ReadOnlySpan<double> point, double value, long? key = null)
    {
        if (value != Score.Failed)
        {
            Optima.Add(point, value);
            _keys.Add(key);
        }
    }

    /// <summary>Adds a searcher's best point, settled or not. Users never see it; it counts in the measure "peaks found".</summary>
    public void AddCandidate(ReadOnlySpan<double> point) => Candidates.Add(point);

    /// <summary>Names the best point when the best single evaluation would mislead, as under noise or drift.</summary>
    public void SetBest(ReadOnlySpan<double> point, double value)
    {
        Estimate.Clear();
        Estimate.Add(point, value);
    }

    internal long? KeyOf(int index) => _keys[index];

    internal void Refill(Optimizer optimizer)
    {
        Optima.Clear();
        Candidates.Clear();
        Estimate.Clear();
        _keys.Clear();
        optimizer.Report(this);
    }
}
