namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// A global search along one axis. It halves the gap in which the gentlest parabola would rise above the best value so far
/// (STEP, of Swarzberg, Seront and Bersini, 1994).
/// </summary>
internal sealed class AxisSearch(int axis, double origin, double value)
{
    /// <summary>It aims this share of the values' range above the best, so that it does not only polish one top.</summary>
    private const double Ambition = 1e-3;

    /// <summary>In order of place, between the two walls. A value that is awaited or not feasible counts as the lowest.</summary>
    private readonly List<(double Place, double Value)> _samples =
        [(0, Score.Failed), (origin, value), (Optimizer.BoxSize, Score.Failed)];

    private double _top = origin, _highest = value, _lowest = value;

    public int Axis => axis;

    /// <summary>Returns the next place to evaluate.</summary>
    public double Split()
    {
        (int easiest, double most) = (1, 0);
        for (int i = 1; i < _samples.Count; i++)
        {
            double ease = (_samples[i].Place - _samples[i - 1].Place) / (RootOfClimb(i) + RootOfClimb(i - 1));
            (easiest, most) = ease > most ? (i, ease) : (easiest, most);
        }

        double place = (_samples[easiest - 1].Place + _samples[easiest].Place) / 2;
        _samples.Insert(easiest, (place, Score.Failed));
        return place;
    }

    public void Set(double place, double reading)
    {
        if (Score.IsFeasible(reading))
        {
            _samples[IndexOf(place)] = (place, reading);
            _top = reading > _highest ? place : _top;
            (_highest, _lowest) = (Math.Max(_highest, reading), Math.Min(_lowest, reading));
        }
    }

    /// <summary>The best place, and the distance to the nearer sample beside it.</summary>
    public (double Place, double Width) Top()
    {
        int top = IndexOf(_top);
        return (_top, Math.Min(_top - _samples[top - 1].Place, _samples[top + 1].Place - _top));
    }

    private int IndexOf(double place) => _samples.FindIndex(1, sample => sample.Place == place);

    /// <summary>A wall is not evaluated, and is taken to be as high as the sample beside it.</summary>
    private double RootOfClimb(int index)
    {
        double level = Math.Max(_samples[Math.Clamp(index, 1, _samples.Count - 2)].Value, _lowest);
        return _highest == _lowest ? 1 : Math.Sqrt(Ambition + ((_highest - level) / (_highest - _lowest)));
    }
}
