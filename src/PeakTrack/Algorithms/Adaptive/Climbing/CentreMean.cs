namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Under noise or drift: a strategy's centre, with a mean of its readings, which were not picked for being high.</summary>
internal sealed class CentreMean(Setup setup)
{
    /// <summary>A centre that is off its mean by this many deviations has jumped: it is an outlier, or a change.</summary>
    private const double Jump = 5;

    /// <summary>The readings in a row that are no outliers. In a long run, two outliers do follow each other.</summary>
    private const int Row = 3;

    private readonly ChannelNoise _noise = setup.Noise;
    private readonly double[] _reading = new double[setup.Channels], _mean = new double[setup.Channels];
    private readonly double[] _point = new double[setup.Dimension];
    private readonly double[] _latest = new double[Row];
    private int _readings, _jumps;
    private long _taken;

    /// <summary>The worst of the latest readings of the objective, which outliers have not raised.</summary>
    public double Least => _taken < Row ? Score.Failed : _latest.Min();

    public void Forget() => (_jumps, _readings, _taken) = (0, 0, 0);

    /// <summary>Takes the centre's reading, and brings the incumbent up to date.</summary>
    public void Add(Batch batch, int index, EvolutionStrategy strategy, EvaluatedPoint best)
    {
        NoisyTop top = strategy.NoisyTop;
        ReadingRow.Copy(batch, index, _reading);
        if (ReadingRow.HasFailed(_reading) || (Score.IsFeasible(best.Value) && BreaksAnExactLimit()))
        {
            return;
        }

        _latest[_taken++ % Row] = _reading[0];
        bool jumps = IsOffMean(_reading[0]);

        // A centre that climbs jumps too, but takes its samples along.
        bool isDoubtful = top.IsReached || _noise.HasOutliers || !IsOffMean(strategy.Latest.Median);
        if (jumps && isDoubtful && !setup.Timing.IsDrifting)
        {
            if (++_jumps < (top.IsReached ? Row : Row - 1))
            {
                // It may have slipped over a cliff or into the next cell, so the next reading is taken where it stood.
                if (top.IsReached && _reading[0] < _mean[0])
                {
                    strategy.MoveTo(best.Point);
                }

                return;
            }

            // The function has changed here, too little or too locally for the monitor to see.
            top.BeginAgain();
        }

        _jumps = 0;
        Average(batch.Point(index), jumps ? 1 : Math.Min(++_readings, top.Averaged));

        // A mean that strays over a limit for a moment leaves the latest feasible one in place.
        if (Score.IsFeasible(ReadingRow.ToScore(_mean)) || !Score.IsFeasible(best.Value))
        {
            best.Set(_point, _mean);
        }
    }

    private bool IsOffMean(double value) =>
        _readings > 0 && _noise.Deviation > 0 && Math.Abs(value - _mean[0]) > Jump * _noise.UpperBound;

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
