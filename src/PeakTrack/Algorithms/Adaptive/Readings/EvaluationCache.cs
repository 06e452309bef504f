namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// On a grid of whole numbers, remembers the readings of this environment, so that a known point is not paid for again.
/// </summary>
internal sealed class EvaluationCache(Setup setup)
{
    /// <summary>This bounds the memory. A full cache starts anew.</summary>
    private const int MostEntries = 1 << 16;

    /// <summary>
    /// After so many batches without a new point, the search has run dry, and known points are asked for after all.
    /// </summary>
    private const int MostBatchesSaved = 30;

    private readonly Dictionary<UInt128, double[]> _readings = [];

    /// <summary>The cells of the whole batch, and of the part that is asked for.</summary>
    private readonly List<UInt128> _cells = [], _asked = [];
    private readonly Batch _unknown = new(setup.Dimension);
    private int _saved;

    public void Clear() => _readings.Clear();

    /// <summary>The points of a batch that must be evaluated; perhaps none. A probe at its end always is.</summary>
    public Batch Unknown(Batch batch, bool probing)
    {
        if (setup.Metric.Steps.Length < setup.Dimension || !setup.IsSteady || setup.Noise.HasOutliers)
        {
            return batch;
        }

        if (_readings.Count > MostEntries)
        {
            Clear();
        }

        _unknown.Clear();
        _cells.Clear();
        _asked.Clear();
        for (int i = 0; i < batch.Count; i++)
        {
            UInt128 cell = CellOf(batch.Point(i));
            _cells.Add(cell);
            bool isKnown = _readings.ContainsKey(cell) || _asked.Contains(cell);
            if (!isKnown || (probing && i == batch.Count - 1) || _saved >= MostBatchesSaved)
            {
                _unknown.Add(batch.Point(i));
                _asked.Add(cell);
            }
        }

        _saved = _unknown.Count == 0 ? _saved + 1 : 0;
        return _unknown;
    }

    /// <summary>Gives the whole batch its readings, once the unknown part has been evaluated.</summary>
    public void Complete(Batch batch, Batch evaluated)
    {
        if (evaluated == batch)
        {
            return;
        }

        for (int i = 0; i < evaluated.Count; i++)
        {
            ReadingRow.Copy(evaluated, i, _readings[_asked[i]] = new double[setup.Channels]);
        }

        batch.AwaitValues(setup.Channels - 1, firstTick: 0);
        for (int i = 0; i < batch.Count; i++)
        {
            double[] reading = _readings[_cells[i]];
            batch.Values[i] = ReadingRow.HasFailed(reading) ? Score.Failed : ReadingRow.ToScore(reading);
            batch.SetDetails(i, reading[0], reading.AsSpan(1), time: 0);
        }

        // A failure may be a passing one, and a value from a displaced point is not this cell's.
        for (int i = 0; i < evaluated.Count; i++)
        {
            if (evaluated.Value(i) == Score.Failed || CellOf(evaluated.Point(i)) != _asked[i])
            {
                _readings.Remove(_asked[i]);
            }
        }
    }

    /// <summary>A hash so wide that two cells never share one in practice.</summary>
    private UInt128 CellOf(ReadOnlySpan<double> point)
    {
        UInt128 odd = new(0x2360ED051FC65DA4, 0x4385DF649FCCF645), hash = 0;
        foreach ((int j, double step) in setup.Metric.Steps)
        {
            hash = (hash + (ulong)(Math.Min(point[j], Optimizer.BoxSize - (step / 2)) / step)) * odd;
        }

        return hash;
    }
}
