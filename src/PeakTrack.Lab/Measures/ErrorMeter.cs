namespace PeakTrack.Lab.Measures;

/// <summary>
/// Stands between the tracker and the landscape, and sees every evaluation. The current error is the optimum's value minus the
/// best value evaluated since the latest change.
/// </summary>
internal sealed class ErrorMeter(Landscape landscape)
{
    private readonly ConstrainedLandscape? _constrained = landscape as ConstrainedLandscape;
    private double _optimum = landscape.OptimumValue, _best = double.NegativeInfinity;
    private double _errorSum, _finalErrorSum;
    private long _evaluations, _environmentStart;
    private int _environments;
    private double[]? _held;

    public double CurrentError => _optimum - _best;

    /// <summary>The current error, averaged over all evaluations.</summary>
    public double OfflineError => _errorSum / _evaluations;

    /// <summary>The current error at the end of an environment, averaged: Eq. 10 of the MPSO paper.</summary>
    public double ErrorBeforeChange => _finalErrorSum / _environments;

    /// <summary>Evaluates a point and counts it.</summary>
    public Func<ReadOnlySpan<double>, double> Objective => landscape.Drifts ? EvaluateDrifting : Evaluate;

    public void EndEnvironment()
    {
        _finalErrorSum += CurrentError;
        _environments++;
    }

    public void BeginEnvironment() =>
        (_optimum, _best, _environmentStart) = (landscape.OptimumValue, double.NegativeInfinity, _evaluations);

    private double ValueOf(ReadOnlySpan<double> point) =>
        _constrained is null ? landscape.Evaluate(point) : _constrained.Credit(point);

    private double Evaluate(ReadOnlySpan<double> point)
    {
        double value = ValueOf(point);
        _best = value > _best ? value : _best;
        _errorSum += CurrentError;
        _evaluations++;
        return value;
    }

    /// <summary>
    /// Under drift an old value says nothing, and could even exceed the optimum. So the best point is held, and valued afresh
    /// at every step, until an evaluation beats it.
    /// </summary>
    private double EvaluateDrifting(ReadOnlySpan<double> point)
    {
        landscape.Drift((_evaluations - _environmentStart + 1.0) / landscape.LengthOf(_environments));
        double toBeat = _held is null ? double.NegativeInfinity : ValueOf(_held);
        (_optimum, _best) = (landscape.OptimumValue, toBeat);
        double value = Evaluate(point);
        if (value > toBeat)
        {
            point.CopyTo(_held ??= new double[point.Length]);
        }

        return value;
    }
}
