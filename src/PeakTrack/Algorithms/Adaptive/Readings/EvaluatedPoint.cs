namespace PeakTrack.Algorithms.Adaptive;

/// <summary>A point with its reading: the best so far, of a searcher or of an environment.</summary>
internal sealed class EvaluatedPoint(Setup setup)
{
    private readonly double[] _reading = new double[setup.Channels];

    public double[] Point { get; } = new double[setup.Dimension];

    public ReadOnlySpan<double> Reading => _reading;

    public double Value { get; private set; } = Score.Failed;

    /// <summary>Whether the point has been read twice, alike.</summary>
    public bool IsChecked { get; private set; }

    /// <summary>Keeps the point, but not its value.</summary>
    public void Forget() => (Value, _reading[0], IsChecked) = (Score.Failed, Score.Failed, false);

    public void Set(ReadOnlySpan<double> point, ReadOnlySpan<double> reading, bool isChecked = false)
    {
        point.CopyTo(Point);
        reading.CopyTo(_reading);
        (Value, IsChecked) = (ReadingRow.ToScore(reading), isChecked);
    }

    public void Set(Batch batch, int index)
    {
        batch.Point(index).CopyTo(Point);
        ReadingRow.Copy(batch, index, _reading);
        (Value, IsChecked) = (batch.Value(index), false);
    }

    /// <summary>Takes the best of some points of a batch, if that beats this one and the bar.</summary>
    public void TakeBest(Batch batch, int first, int count, double bar = Score.Failed)
    {
        int best = first + Geometry.IndexOfMax(batch.Values.Slice(first, count));
        if (count > 0 && batch.Value(best) > double.MaxNative(Value, bar))
        {
            Set(batch, best);
        }
    }

    /// <summary>Takes a sure reading if it is of this point, and returns whether that overturns the value.</summary>
    public bool Reread(ReadOnlySpan<double> point, ReadOnlySpan<double> reading)
    {
        if (Value == Score.Failed || point[0] != Point[0] || !point.SequenceEqual(Point))
        {
            return false;
        }

        double former = Value;
        Set(point, reading, isChecked: true);
        return !Score.AreSame(former, Value);
    }
}
