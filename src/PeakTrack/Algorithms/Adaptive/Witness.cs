namespace PeakTrack.Algorithms;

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
    private const double Suspicious = 3, Certain = 5;
    private const int MostRepeats = 4, ReferenceValues = 12, FailuresInARow = 6, ProbesPerPair = 8;
    private RunningMean _expected, _suspect;
    private double _previous;
    private int _failures;
    private bool _isRepeat;

    public double[] Point { get; } = new double[dimension];

    public double Value => _expected.Value;

    /// <summary>How often it has been found unchanged.</summary>
    public int Probes { get; private set; }

    /// <summary>Takes a new point. Under noise its value may have been picked for its luck, so it is measured afresh.</summary>
    public void Become(ReadOnlySpan<double> point, double value)
    {
        point.CopyTo(Point);
        (_expected, _suspect, _failures, _isRepeat, Probes) = (new RunningMean(ReferenceValues), default, 0, false, 0);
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
        _suspect = _isRepeat ? _suspect : default;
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

        if (_suspect.Count > 0 || (_expected.Count > 0 && Deviations(value, 1) > Suspicious))
        {
            _suspect = _suspect.Count > 0 ? _suspect : new RunningMean(MostRepeats);
            _suspect.Add(value);
            double deviations = Deviations(_suspect.Value, _suspect.Count);
            if (noise.IsVague && Score.IsFeasible(value))
            {
                return Testimony.Unsure;
            }

            if (_suspect.Count > 1 && deviations > Certain)
            {
                return Testimony.Changed;
            }

            if (_suspect.Count < MostRepeats && deviations > Suspicious)
            {
                return Testimony.Unsure;
            }

            _suspect = default;
        }

        // The reference is then frozen, so that a slow drift adds up against it.
        if (_expected.Count < ReferenceValues)
        {
            _expected.Add(value);
        }

        return noise.IsNoisy && ++Probes % ProbesPerPair == 1 ? Testimony.Unsure : Testimony.Unchanged;
    }

    private double Deviations(double mean, int count) =>
        mean == _expected.Value ? 0 : Math.Abs(mean - _expected.Value) / (noise.UpperBound * Math.Sqrt((1.0 / count) + (1.0 / _expected.Count)));
}
