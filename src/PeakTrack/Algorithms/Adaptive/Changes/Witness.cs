namespace PeakTrack.Algorithms.Adaptive;

internal enum Testimony
{
    Unchanged,

    /// <summary>The point must be evaluated again at once.</summary>
    Unsure,
    Changed,
}

/// <summary>
/// A point whose value is known, and a sequential test of whether it still holds. A difference is put to a few more
/// evaluations, which tell noise (different every time) from change (different once) and measure the noise.
/// </summary>
internal sealed class Witness(int dimension, NoiseLevel noise)
{
    /// <summary>In standard errors.</summary>
    private const double Suspicious = 3, Certain = 6;
    private const int MostRepeats = 8, ReferenceValues = 24, FailuresInARow = 6, ProbesPerPair = 8;
    private RunningMean _expected, _fresh;
    private double _previous;
    private int _failures;
    private bool _isRepeat, _isSuspected, _hasSeenChange;

    public double[] Point { get; } = new double[dimension];

    public double Value => _expected.Value;

    /// <summary>How often it has been found unchanged.</summary>
    public int Probes { get; private set; }

    /// <summary>Takes a new point. Under noise its value may have been picked for its luck, so it is measured afresh.</summary>
    public void Become(ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(Point);
        (_expected, _isSuspected, _failures, _isRepeat, Probes) = (new RunningMean(ReferenceValues), false, 0, false, 0);
        if (!noise.IsNoisy)
        {
            _expected.Add(value);
        }
    }

    public Testimony Hear(double value)
    {
        if (_isRepeat)
        {
            noise.Observe(_previous, value);
        }

        Testimony testimony = Judge(value);
        (_previous, _isRepeat) = (value, testimony == Testimony.Unsure);
        _isSuspected &= _isRepeat;
        return testimony;
    }

    private Testimony Judge(double value)
    {
        // One failure is no evidence, but a point that keeps failing lies where the function has stopped working.
        _failures = value == Score.Failed ? _failures + 1 : 0;
        if (_failures > 0)
        {
            return _failures < FailuresInARow ? Testimony.Unsure : Testimony.Changed;
        }

        if (_isSuspected)
        {
            _fresh.Add(value);
            double deviations = Deviations(_fresh.Value, _fresh.Count);
            if (noise.IsVague && Score.IsFeasible(value))
            {
                return Testimony.Unsure;
            }

            if (deviations > Certain)
            {
                // Coarsely rounded noise can repeat an odd value. Until the function has proved exact, more repeats must agree.
                bool sure = noise.IsNoisy || (_hasSeenChange && !noise.HasEverDiffered) || _fresh.Count >= MostRepeats;
                _hasSeenChange |= sure;
                return sure ? Testimony.Changed : Testimony.Unsure;
            }

            if (_fresh.Count < MostRepeats && deviations > 1.5 * Math.Sqrt(_fresh.Count))
            {
                return Testimony.Unsure;
            }
        }
        else if (_expected.Count > 0 && Deviations(value, 1) > Suspicious)
        {
            // This value was singled out for being odd, so only those after it are evidence.
            (_isSuspected, _fresh) = (true, new RunningMean(MostRepeats));
            return Testimony.Unsure;
        }

        _isSuspected = false;

        // The reference is then frozen, so that a slow drift adds up against it.
        if (_expected.Count < ReferenceValues)
        {
            _expected.Add(value);
        }

        return noise.IsNoisy && ++Probes % ProbesPerPair == 1 ? Testimony.Unsure : Testimony.Unchanged;
    }

    private double Deviations(double mean, int count) => NoiseLevel.AreSame(mean, _expected.Value)
        ? 0
        : Math.Abs(mean - _expected.Value) / (noise.UpperBound * Math.Sqrt((1.0 / count) + (1.0 / _expected.Count)));
}
