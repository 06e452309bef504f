namespace PeakTrack.Algorithms.Swarms;

/// <summary>Learns the standard deviation of the objective's noise from pairs of evaluations of one point.</summary>
internal sealed class NoiseLevel
{
    private const int PairsRemembered = 32;
    private double _variance;
    private int _pairs, _differing, _sameInARow;

    public bool IsNoisy => _variance > 0;

    /// <summary>The deviation, widened while it rests on few pairs.</summary>
    public double UpperBound => _pairs == 0 ? 0 : Math.Sqrt(_variance) * (1 + (8.0 / (_pairs * _pairs)));

    public void Observe(double first, double second)
    {
        if (!Score.IsFeasible(first) || !Score.IsFeasible(second))
        {
            return;
        }

        // One odd pair may be an outlier, or have a change between its values, and a few exact repeats outweigh it.
        // Several are noise, also if it is so coarsely rounded that most repeats are exact.
        bool same = Score.AreSame(first, second);
        (_sameInARow, _differing) = same ? (_sameInARow + 1, _differing) : (0, Math.Min(_differing + 1, 2));
        if (same && (!IsNoisy || _sameInARow >= (_differing < 2 ? 6 : 48)))
        {
            (_variance, _pairs, _differing, _sameInARow) = (0, 0, 0, 0);
            return;
        }

        _pairs = Math.Min(_pairs + 1, PairsRemembered);
        double square = (first - second) * (first - second) / 2;
        _variance += ((_pairs > 8 ? Math.Min(square, 16 * _variance) : square) - _variance) / _pairs;
    }
}
