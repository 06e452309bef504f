namespace PeakTrack.Algorithms;

/// <summary>Learns the standard deviation of the objective's noise from pairs of evaluations of one point.</summary>
internal sealed class NoiseLevel
{
    private const int PairsRemembered = 32;
    private double _variance;
    private int _pairs;

    public bool IsNoisy => _variance > 0;

    /// <summary>Whether there is noise, but too few pairs to say how much.</summary>
    public bool IsVague => IsNoisy && _pairs < 8;

    public double Deviation => Math.Sqrt(_variance);

    /// <summary>The deviation, widened while it rests on few pairs.</summary>
    public double UpperBound => _pairs == 0 ? 0 : Deviation * (1 + (8.0 / (_pairs * _pairs)));

    public void Observe(double first, double second)
    {
        if (!Score.IsFeasible(first) || !Score.IsFeasible(second))
        {
            return;
        }

        // A change can fall between the two evaluations. One exact repeat outweighs that, unless much noise has been seen.
        if (first == second && _pairs < 4)
        {
            (_variance, _pairs) = (0, 0);
            return;
        }

        _pairs = Math.Min(_pairs + 1, PairsRemembered);
        double square = (first - second) * (first - second) / 2;
        _variance += ((_pairs > 8 ? Math.Min(square, 16 * _variance) : square) - _variance) / _pairs;
    }
}
