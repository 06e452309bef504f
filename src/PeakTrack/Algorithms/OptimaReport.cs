namespace PeakTrack.Algorithms;

/// <summary>What an optimizer has found, in its own box and values.</summary>
public sealed class OptimaReport
{
    private readonly List<(long? Key, double? Deviation)> _details = [];

    internal OptimaReport(int dimension) => (Optima, Candidates, Estimate) = (new(dimension), new(dimension), new(dimension));

    internal Batch Optima { get; }

    internal Batch Candidates { get; }

    /// <summary>Holds one point if the optimizer has overruled the best single evaluation.</summary>
    internal Batch Estimate { get; }

    /// <summary>Null unless the estimate is a prediction.</summary>
    internal double? EstimateDeviation { get; private set; }

    /// <summary>The keys of the optima that other conditions would show.</summary>
    internal List<long> Absent { get; } = [];

    /// <summary>Adds a settled optimum, unless its value is a failure.</summary>
    /// <param name="point">Where it is.</param>
    /// <param name="value">Its latest known value.</param>
    /// <param name="key">
    /// The optimizer's own lasting name for it, if it has one. Optima with keys are trusted to be distinct. Without keys,
    /// the tracker merges those that nearly coincide and recognizes the others by position.
    /// </param>
    public void AddOptimum(ReadOnlySpan<double> point, double value, long? key = null) => Add(point, value, key, null);

    /// <summary>Adds a settled optimum whose value is a prediction.</summary>
    /// <param name="point">Where it is.</param>
    /// <param name="value">The value expected there now.</param>
    /// <param name="deviation">The standard deviation of that value.</param>
    /// <param name="key">The optimizer's own lasting name for it, if it has one.</param>
    public void AddPredictedOptimum(ReadOnlySpan<double> point, double value, double deviation, long? key = null) =>
        Add(point, value, key, deviation);

    /// <summary>
    /// Adds a searcher's best point, settled or not. Users never see it; it counts in the measure "peaks found".
    /// </summary>
    public void AddCandidate(ReadOnlySpan<double> point) => Candidates.Add(point);

    /// <summary>Names the best point when the best single evaluation would mislead, as under noise or drift.</summary>
    public void SetBest(ReadOnlySpan<double> point, double value)
    {
        Estimate.Clear();
        Estimate.Add(point, value);
        EstimateDeviation = null;
    }

    /// <summary>Names the best point, whose value is a prediction with that standard deviation.</summary>
    public void SetPredictedBest(ReadOnlySpan<double> point, double value, double deviation)
    {
        SetBest(point, value);
        EstimateDeviation = deviation;
    }

    /// <summary>Names an optimum that is none under the present conditions, but may be one under others.</summary>
    internal void AddAbsent(long key) => Absent.Add(key);

    internal long? KeyOf(int index) => _details[index].Key;

    internal double? DeviationOf(int index) => _details[index].Deviation;

    internal void Refill(Optimizer optimizer)
    {
        Optima.Clear();
        Candidates.Clear();
        Estimate.Clear();
        _details.Clear();
        Absent.Clear();
        optimizer.Report(this);
    }

    private void Add(ReadOnlySpan<double> point, double value, long? key, double? deviation)
    {
        if (value != Score.Failed)
        {
            Optima.Add(point, value);
            _details.Add((key, deviation));
        }
    }
}
