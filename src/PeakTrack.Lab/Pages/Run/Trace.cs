namespace PeakTrack.Lab.Pages;

/// <summary>What is special about a reading. Web/trace.js has the same numbers.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    Probe = 1,
    Observed = 2,
    OverLimit = 4,
}

/// <summary>
/// One quantity at each reading, in bounded memory. The latest readings are always all there. Of earlier ones, a full trace keeps
/// in each stretch the lowest, the highest and the last that was no probe, so no excursion is hidden.
/// </summary>
internal sealed class Trace(int capacity, Revision revision)
{
    private readonly Growing<Point> _points = new(revision);
    private long _count, _stretch = 1;

    public bool IsThinned => _stretch > 1;

    /// <summary>Adds a value that came with or after that evaluation. Only an observed one needs a time of its own.</summary>
    public void Add(long at, double value, Marks marks, double time)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        _points.Add(new Point(_count++, at, value, marks, time));
        if (_points.Count > capacity)
        {
            Thin();
        }
    }

    public object Since(long seen) => _points.Since(seen, point => double.IsNaN(point.Time)
        ? new[] { point.At, point.Value, (int)point.Marks }
        : [point.At, point.Value, (int)point.Marks, point.Time]);

    private void Thin()
    {
        Point[] points = _points.TakeAll();
        int earlier = points.Length - (capacity / 4);
        for (AddSelection(points.AsSpan(..earlier)); _points.Count > capacity / 2; AddSelection(_points.TakeAll()))
        {
            _stretch *= 2;
        }

        foreach (Point point in points.AsSpan(earlier))
        {
            _points.Add(point);
        }
    }

    private void AddSelection(ReadOnlySpan<Point> points)
    {
        while (!points.IsEmpty)
        {
            long end = ((points[0].Number / _stretch) + 1) * _stretch;
            int count = 0, lowest = 0, highest = 0, held = -1;
            for (; count < points.Length && points[count].Number < end; count++)
            {
                lowest = points[count].Value < points[lowest].Value ? count : lowest;
                highest = points[count].Value > points[highest].Value ? count : highest;
                held = (points[count].Marks & Marks.Probe) == 0 ? count : held;
            }

            for (int i = 0; i < count; i++)
            {
                if (i == lowest || i == highest || i == held)
                {
                    _points.Add(points[i]);
                }
            }

            points = points[count..];
        }
    }

    private readonly record struct Point(long Number, long At, double Value, Marks Marks, double Time);
}
