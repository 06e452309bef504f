using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>An optimizer's report, made fit to show: feasible optima only, each once, best first.</summary>
internal sealed class DistinctOptima(BoxMap map)
{
    /// <summary>Optima without keys that are closer than this are one.</summary>
    private readonly double _sameWithin = Math.Sqrt(map.Dimension);
    private readonly List<(double Loss, int Index)> _order = [];
    private readonly List<(double Score, long? Key, double? Deviation)> _kept = [];
    private readonly Batch _points = new(map.Dimension), _dropped = new(map.Dimension);
    private readonly double[] _point = new double[map.Dimension];

    public int Count => _kept.Count;

    public ReadOnlySpan<double> Point(int index) => _points.Point(index);

    public double Score(int index) => _kept[index].Score;

    public long? Key(int index) => _kept[index].Key;

    public double? Deviation(int index) => _kept[index].Deviation;

    public void Refill(OptimaReport report)
    {
        _order.Clear();
        _kept.Clear();
        _points.Clear();
        _dropped.Clear();
        for (int i = 0; i < report.Optima.Count; i++)
        {
            if (Algorithms.Score.IsFeasible(report.Optima.Value(i)))
            {
                _order.Add((-report.Optima.Value(i), i));
            }
        }

        _order.Sort();
        foreach ((double loss, int index) in _order)
        {
            report.Optima.Point(index).CopyTo(_point);
            map.Snap(_point);
            long? key = report.KeyOf(index);
            if (!Repeats(key is null ? _sameWithin : 1e-9))
            {
                _points.Add(_point);
                _kept.Add((-loss, key, report.DeviationOf(index)));
            }
            else if (map.Rules is not null)
            {
                _dropped.Add(_point);
            }
        }
    }

    private bool Repeats(double within)
    {
        // A slanted wall makes a stair of cells, and a searcher that steps in one variable can settle on each.
        for (int i = 0; i < _dropped.Count; i++)
        {
            if (map.AreOneStepApart(_point, _dropped.Point(i), _sameWithin))
            {
                return true;
            }
        }

        for (int i = 0; i < Count; i++)
        {
            // A step's cell is a plateau on which searchers settle, but beside a better cell it is no optimum.
            if (map.FreeVariables == 0 || map.Metric.AreCloser(_point, Point(i), MeetAtSeam(i) ? _sameWithin : within)
                || map.AreOneStepApart(_point, Point(i), _sameWithin))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>An optimizer that takes an angle's seam for two walls stops at each, under two keys.</summary>
    private bool MeetAtSeam(int kept)
    {
        foreach (int j in map.Metric.Angles)
        {
            if (_point[j] == 0 || Point(kept)[j] == 0 || Math.Abs(_point[j] - Point(kept)[j]) > Optimizer.BoxSize / 2)
            {
                return true;
            }
        }

        return false;
    }
}
