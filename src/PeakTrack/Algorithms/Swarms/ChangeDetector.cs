namespace PeakTrack.Algorithms.Swarms;

/// <summary>
/// Detects a change as the papers do, by evaluating a kept copy of the best point again. A difference is confirmed with one more
/// evaluation, since noise differs every time and a change only once. Under noise, only a difference far beyond it counts.
/// </summary>
internal sealed class ChangeDetector(OptimizerContext context)
{
    private const double Deviations = 6;

    /// <summary>Under noise, how many fresh values are averaged before the best point is copied anew.</summary>
    private const int SamplesPerPoint = 16;

    /// <summary>
    /// Under noise, how often a difference must repeat. Each repeat also corrects a noise level that was too low by chance.
    /// </summary>
    private const int NoisyConfirmations = 4;

    private readonly Batch _probe = new(context.Dimension), _successor = new(context.Dimension);
    private readonly double[] _measuredPoint = new double[context.Dimension];
    private readonly NoiseLevel _noise = new();
    private Stage _stage;
    private double _expected, _suspect, _measuredValue = Score.Failed;
    private int _samples, _confirmations;

    private enum Stage
    {
        Idle,
        MeasuringSuccessor,
        Checking,
        Confirming,
    }

    /// <summary>Whether repeated values have differed. Where changes are announced, none is repeated.</summary>
    public bool SeesNoise => _noise.IsNoisy;

    /// <summary>
    /// One check, as <c>while (detector.Probe(best, value) is { } batch) yield return batch;</c>. It yields nothing when changes
    /// are announced. It is no iterator because one would be allocated for every iteration of the swarm.
    /// </summary>
    public Batch? Probe(ReadOnlySpan<double> best, double bestValue)
    {
        if (context.Informed)
        {
            return null;
        }

        if (_stage == Stage.Idle)
        {
            // The copy is from the previous check: a best found since may already belong to the new function.
            if (_probe.Count == 0)
            {
                Keep(best, bestValue);
            }

            // Under noise the next point needs a fresh value, taken before the last check of this one so that no change
            // slips between.
            if (_samples == SamplesPerPoint - 1)
            {
                _successor.Add(best);
                _stage = Stage.MeasuringSuccessor;
                return _successor;
            }
        }

        if (_stage is Stage.Idle or Stage.MeasuringSuccessor)
        {
            _stage = Stage.Checking;
            return _probe;
        }

        double value = _probe.Value(0);
        _confirmations = _stage == Stage.Confirming ? _confirmations + 1 : 0;
        if (_confirmations > 0)
        {
            _noise.Observe(_suspect, value);
        }

        _stage = Stage.Idle;
        if (!Differs(value))
        {
            Learn(value, best, bestValue);
            return null;
        }

        if (_confirmations >= (_noise.IsNoisy ? NoisyConfirmations : 1))
        {
            return Batch.ChangeDetected;
        }

        (_stage, _suspect) = (Stage.Confirming, value);
        return _probe;
    }

    /// <summary>Forgets the kept point; for the start of a reaction.</summary>
    public void Reset()
    {
        _probe.Clear();
        (_stage, _measuredValue) = (Stage.Idle, Score.Failed);
    }

    /// <summary>Under noise, offers the mean of fresh values in place of the swarm's luckiest draw.</summary>
    public void Report(OptimaReport report)
    {
        if (_noise.IsNoisy && _measuredValue != Score.Failed)
        {
            report.SetBest(_measuredPoint, _measuredValue);
            foreach (ref double value in report.Optima.Values)
            {
                value = Math.Min(value, _measuredValue);
            }
        }
    }

    /// <summary>
    /// A failure is no evidence. Nor, under noise, is the value that made a point the best: it was picked for its luck.
    /// </summary>
    private bool Differs(double value) =>
        value != Score.Failed && _expected != Score.Failed && !(_noise.IsNoisy && _samples == 0)
        && !Score.AreSame(value, _expected) && Math.Abs(value - _expected) > Deviations * _noise.UpperBound;

    private void Learn(double value, ReadOnlySpan<double> best, double bestValue)
    {
        if (_noise.IsNoisy && value != Score.Failed)
        {
            if (_samples > 0)
            {
                _noise.Observe(_suspect, value);
            }

            (_expected, _suspect) = (++_samples == 1 ? value : _expected + ((value - _expected) / _samples), value);
            if (_samples == SamplesPerPoint || _measuredValue == Score.Failed)
            {
                _probe.Point(0).CopyTo(_measuredPoint);
                _measuredValue = _expected;
            }

            if (_samples < SamplesPerPoint)
            {
                return;
            }
        }

        if (_successor.Count > 0 && _successor.Value(0) is var fresh and not Score.Failed)
        {
            Keep(_successor.Point(0), fresh);
            (_suspect, _samples) = (fresh, 1);
        }
        else
        {
            Keep(best, bestValue);
        }
    }

    private void Keep(ReadOnlySpan<double> point, double value)
    {
        _probe.Clear();
        _probe.Add(point);
        _successor.Clear();
        (_expected, _samples) = (value, 0);
    }
}
