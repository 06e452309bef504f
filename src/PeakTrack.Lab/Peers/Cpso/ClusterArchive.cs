using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>
/// The bests of clusters that have ended, kept for the next cradle. So that a long spell without change cannot fill the memory,
/// points that coincide are one, and when it is full the worst gives way.
/// </summary>
internal sealed class ClusterArchive(int capacity, int dimension)
{
    private readonly double[][] _points = [.. Enumerable.Range(0, capacity).Select(_ => new double[dimension])];
    private readonly double[] _values = new double[capacity];
    private readonly bool[] _gathered = new bool[capacity];

    public int Count { get; private set; }

    /// <summary>Keeps a point; <paramref name="gathered"/> tells whether it may be shown as an optimum.</summary>
    public void Add(ReadOnlySpan<double> point, double value, bool gathered)
    {
        int place = PlaceFor(point);
        if (value != Score.Failed && (place == Count || value > _values[place]))
        {
            Count += place == Count ? 1 : 0;
            point.CopyTo(_points[place]);
            (_values[place], _gathered[place]) = (value, gathered);
        }
    }

    public void Clear() => Count = 0;

    public void AddPointsTo(Batch batch)
    {
        for (int i = 0; i < Count; i++)
        {
            batch.Add(_points[i]);
        }
    }

    public void OfferTo(SettledOptima settled)
    {
        for (int i = 0; i < Count; i++)
        {
            settled.Offer(_points[i], _values[i], _gathered[i]);
        }
    }

    private int PlaceFor(ReadOnlySpan<double> point)
    {
        int worst = 0;
        for (int i = 0; i < Count; i++)
        {
            if (Geometry.AreCloser(point, _points[i], Settling.SettledWithin))
            {
                return i;
            }

            worst = _values[i] < _values[worst] ? i : worst;
        }

        return Count < capacity ? Count : worst;
    }
}
