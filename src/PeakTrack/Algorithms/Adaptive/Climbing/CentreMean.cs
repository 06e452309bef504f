namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Under noise or drift: a strategy's centre, with a mean of its readings, which were not picked for being high.</summary>
internal sealed class CentreMean(Setup setup)
{
    /// <summary>A centre that is off its mean by this many deviations is an outlier, or the second time a change.</summary>
    private const double Jump = 5;

    private readonly Noise _noise = setup.Noise;
    private readonly double[] _reading = new double[setup.Channels], _mean = new double[setup.Channels];
    private readonly double[] _point = new double[setup.Dimension];
    private int _readings;
    private bool _hasJumped;

    public void Forget() => (_hasJumped, _readings) = (false, 0);

    /// <summary>Takes the centre's reading, and brings the record up to date.</summary>
    public void Add(Batch batch, int index, NoisyTop top, Record record)
    {
        Reading.Copy(batch, index, _reading);
        if (Reading.HasFailed(_reading) || (Score.IsFeasible(record.Value) && BreaksAnExactLimit()))
        {
            return;
        }

        bool jumps = _readings > 0 && _noise.Deviation > 0 && Math.Abs(_reading[0] - _mean[0]) > Jump * _noise.UpperBound;
        if (jumps && (top.IsReached || _noise.HasOutliers) && !setup.Pace.IsRestless)
        {
            if (!_hasJumped)
            {
                _hasJumped = true;
                return;
            }

            // The function has changed here, too little or too locally for the sentinel to see.
            top.BeginAgain();
        }

        _hasJumped = false;
        Average(batch.Point(index), jumps ? 1 : Math.Min(++_readings, top.Averaged));

        // A mean that strays over a limit for a moment leaves the latest feasible one standing.
        if (Score.IsFeasible(Reading.ToScore(_mean)) || !Score.IsFeasible(record.Value))
        {
            record.Set(_point, _mean);
        }
    }

    private void Average(ReadOnlySpan<double> centre, double count)
    {
        // The centre jitters across a noisy limit, so there it is the mean of the centres that the mean readings belong to.
        bool averagesPoint = _noise.HasNoisyConstraints && count > 1;
        for (int j = 0; j < _point.Length; j++)
        {
            _point[j] = averagesPoint
                ? setup.Metric.Move(j, _point[j], setup.Metric.Gap(j, _point[j], centre[j]) / count)
                : centre[j];
        }

        for (int channel = 0; channel < _mean.Length; channel++)
        {
            bool averages = count > 1 && (_noise.DeviationOf(channel) > 0 || (channel == 0 && averagesPoint));
            _mean[channel] = averages ? _mean[channel] + ((_reading[channel] - _mean[channel]) / count) : _reading[channel];
        }
    }

    private bool BreaksAnExactLimit()
    {
        for (int channel = 1; channel < _reading.Length; channel++)
        {
            if (_reading[channel] > 0 && _noise.DeviationOf(channel) == 0)
            {
                return true;
            }
        }

        return false;
    }
}
