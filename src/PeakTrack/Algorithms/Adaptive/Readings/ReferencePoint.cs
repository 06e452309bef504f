namespace PeakTrack.Algorithms.Adaptive;

internal enum ProbeResult
{
    Unchanged,

    /// <summary>The point must be evaluated again at once.</summary>
    Unsure,
    Changed,
}

/// <summary>
/// A point whose reading is known, and a sequential test of whether it still holds. A difference is put to a few more
/// evaluations, which tell noise (different every time) from change (different once) and from an outlier (gone again).
/// </summary>
internal sealed class ReferencePoint(Setup setup)
{
    /// <summary>In standard errors: what starts the repeats, and what ends them with a change.</summary>
    private const double Suspicious = 3, Certain = 6;

    /// <summary>Repeats go on while their mean is off by this many deviations, since it may yet become certain.</summary>
    private const double Promising = 1.5;

    /// <summary>A single reading that is off by this many standard errors, and is not repeated, was an outlier.</summary>
    private const double Wild = 8;

    /// <summary>The repeats of a doubtful difference, and those of a clear one that may be a row of outliers.</summary>
    private const int MostRepeats = 8, RepeatsAmongOutliers = 3;

    /// <summary>The reference is frozen at this many readings, so that a slow drift adds up against it.</summary>
    private const int ReferenceReadings = 24;

    /// <summary>One failure is no evidence, but a point that fails so often lies where the function has stopped working.</summary>
    private const int FailuresInARow = 6;

    /// <summary>Under noise, one probe in so many is repeated, to measure the noise.</summary>
    private const int ProbesPerPair = 8;

    private readonly ChannelNoise _noise = setup.Noise;
    private readonly double[] _expected = new double[setup.Channels], _fresh = new double[setup.Channels];
    private readonly double[] _previous = new double[setup.Channels];
    private int _expectedCount, _freshCount, _repeats, _failures;
    private double _suspicion;
    private long _since;
    private bool _formsPair, _hasSeenChange;

    public double[] Point { get; } = new double[setup.Dimension];

    /// <summary>The mean of its readings; after a change, of the new ones.</summary>
    public ReadOnlySpan<double> Expected => _expected;

    /// <summary>Whether what is expected rests on more than one reading.</summary>
    public bool IsConfirmed { get; private set; }

    /// <summary>How often it has been found unchanged.</summary>
    public int Probes { get; private set; }

    /// <summary>Takes a new point. Under noise its reading may have been picked for its luck, so it is measured afresh.</summary>
    public void MoveTo(ReadOnlySpan<double> point, ReadOnlySpan<double> reading, bool confirmed)
    {
        point.CopyTo(Point);
        _since = setup.Timing.Now;
        reading.CopyTo(_expected);
        (_expectedCount, IsConfirmed) = _noise.IsNoisy ? (0, false) : (1, confirmed);
        (_suspicion, _failures, _formsPair, Probes) = (0, 0, false, 0);
    }

    public ProbeResult Judge(ReadOnlySpan<double> reading)
    {
        if (ReadingRow.HasFailed(reading))
        {
            _formsPair = false;
            if (++_failures < FailuresInARow)
            {
                return ProbeResult.Unsure;
            }

            MoveTo(Point, reading, confirmed: true);
            return ProbeResult.Changed;
        }

        if (_formsPair)
        {
            _noise.Observe(_previous, reading);
        }

        ProbeResult result = _suspicion > 0 ? JudgeRepeat(reading) : JudgeProbe(reading);
        reading.CopyTo(_previous);
        _suspicion = result == ProbeResult.Unsure ? _suspicion : 0;

        // A reading that was singled out for being odd would bias the noise.
        (_failures, _formsPair) = (0, result == ProbeResult.Unsure && (_suspicion == 0 || _freshCount > 0));
        return result;
    }

    private ProbeResult JudgeProbe(ReadOnlySpan<double> reading)
    {
        if (_expectedCount > 0 && Deviations(reading, 1) is > Suspicious and var deviations)
        {
            (_suspicion, _freshCount, _repeats) = (deviations, 0, 0);
            return ProbeResult.Unsure;
        }

        return Agree(reading);
    }

    private ProbeResult JudgeRepeat(ReadOnlySpan<double> reading)
    {
        // Only an unbroken row of readings that agree is evidence.
        _freshCount = Deviations(reading, 1, _fresh, Math.Max(1, _freshCount)) > Wild ? 0 : _freshCount;
        _repeats++;
        AddToMean(_fresh, ++_freshCount, reading);
        if (_noise.IsVague)
        {
            return ProbeResult.Unsure;
        }

        double deviations = Deviations(_fresh, _freshCount);
        if (deviations > Certain)
        {
            if (_freshCount < RepeatsNeeded(reading) && _repeats < 2 * MostRepeats)
            {
                return ProbeResult.Unsure;
            }

            setup.Timing.NoteRate(_fresh[0] - _expected[0], _since);
            _fresh.CopyTo(_expected, 0);
            (_expectedCount, _hasSeenChange) = (_freshCount, true);
            return ProbeResult.Changed;
        }

        if (_freshCount < MostRepeats && deviations > Promising * Math.Sqrt(_freshCount))
        {
            return ProbeResult.Unsure;
        }

        // The very first difference may be noise, of which nothing was known.
        if (_suspicion > Wild && !(_noise.IsNoisy && double.IsInfinity(_suspicion)))
        {
            _noise.NoteOutlier();
        }

        return Agree(reading);
    }

    /// <summary>
    /// Coarsely rounded noise can repeat an odd value, so until the function has proved exact, more repeats must agree.
    /// </summary>
    private int RepeatsNeeded(ReadOnlySpan<double> reading)
    {
        if (_noise.IsNoisy)
        {
            return _noise.HasOutliers || !_hasSeenChange ? RepeatsAmongOutliers : 1;
        }

        if (!_hasSeenChange || _noise.HasEverDiffered)
        {
            return MostRepeats - 1;
        }

        return Deviations(reading, 1, _previous, 1) == 0 ? 1 : 2;
    }

    private ProbeResult Agree(ReadOnlySpan<double> reading)
    {
        IsConfirmed = _expectedCount > 0;
        if (_expectedCount < ReferenceReadings)
        {
            AddToMean(_expected, ++_expectedCount, reading);
        }

        bool wantsPair = _noise.IsNoisy && ++Probes % ProbesPerPair == 1;
        return wantsPair || _noise.IsVague || (_formsPair && _noise.MayHaveEnded) ? ProbeResult.Unsure : ProbeResult.Unchanged;
    }

    private static void AddToMean(double[] mean, int count, ReadOnlySpan<double> reading)
    {
        for (int channel = 0; channel < mean.Length; channel++)
        {
            bool anew = count == 1 || !double.IsFinite(reading[channel] - mean[channel]);
            mean[channel] = anew ? reading[channel] : mean[channel] + ((reading[channel] - mean[channel]) / count);
        }
    }

    /// <summary>
    /// How many standard errors a mean of so many readings is from what is expected, in the channel where it is most.
    /// </summary>
    private double Deviations(ReadOnlySpan<double> mean, int count) => Deviations(mean, count, _expected, _expectedCount);

    private double Deviations(ReadOnlySpan<double> mean, int count, ReadOnlySpan<double> other, int otherCount)
    {
        double most = 0;
        for (int channel = 0; channel < mean.Length; channel++)
        {
            if (!Score.AreSame(mean[channel], other[channel]))
            {
                double error = _noise.UpperBoundOf(channel) * Math.Sqrt((1.0 / count) + (1.0 / otherCount));
                most = double.MaxNumber(most, Math.Abs(mean[channel] - other[channel]) / error);
            }
        }

        return most;
    }
}
