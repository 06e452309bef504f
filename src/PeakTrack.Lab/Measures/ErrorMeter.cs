namespace PeakTrack.Lab;

/// <summary>
/// Stands between the tracker and the landscape, and sees every evaluation. The current error is the optimum's value minus the
/// best value evaluated since the latest change.
/// </summary>
internal sealed class ErrorMeter(Landscape landscape)
{
    private double _optimum = landscape.OptimumValue, _best = double.NegativeInfinity;
    private double _errorSum, _finalErrorSum;
    private long _evaluations, _environments;

    public double CurrentError => _optimum - _best;

    /// <summary>The current error, averaged over all evaluations.</summary>
    public double OfflineError => _errorSum / _evaluations;

    /// <summary>The current error at the end of an environment, averaged: Eq. 10 of the MPSO paper.</summary>
    public double ErrorBeforeChange => _finalErrorSum / _environments;

    public double Evaluate(ReadOnlySpan<double> point)
    {
        double value = landscape.Evaluate(point);
        _best = value > _best ? value : _best;
        _errorSum += CurrentError;
        _evaluations++;
        return value;
    }

    public void EndEnvironment()
    {
        _finalErrorSum += CurrentError;
        _environments++;
    }

    public void BeginEnvironment() => (_optimum, _best) = (landscape.OptimumValue, double.NegativeInfinity);
}
