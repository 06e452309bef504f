namespace PeakTrack.Algorithms.Model;

/// <summary>The way of a measurement: past the watch, into the belief, and on to the hills.</summary>
internal sealed partial class ModelOptimizer
{
    /// <summary>Moves the model's present on.</summary>
    private void Advance(double now)
    {
        const int LongPause = 30;
        double pause = now - _belief.Now;
        _belief.Now = now;
        if (_watch.IsStill && now > _belief.Frame.StillUntil)
        {
            _watch.Retest();
            Reframe();
        }

        double longPause = LongPause * _belief.Frame.Interval;
        _belief.Frame.StillUntil = now + Math.Max(longPause, _history.Count > 0 ? now - _history.Samples[0].Time : 0);
        if (pause > longPause && _hills.All.Count > 0 && _belief.Samples.Count > 0)
        {
            _belief.Fit();
            _hills.Update(_belief.Samples[^1], lists: false);
        }
    }

    private Sample SampleOf(Batch observations, int row)
    {
        double[] values = new double[1 + _context.Constraints];
        values[0] = observations.Objective(row);
        ReadOnlySpan<double> constraints = observations.Constraints(row);
        for (int c = 0; c < Math.Min(constraints.Length, _context.Constraints); c++)
        {
            values[1 + c] = double.IsNaN(constraints[c]) ? 0 : Math.Clamp(constraints[c], -1e100, 1e100);
        }

        double[] point = _proposals.Claim(_axes.Snap(observations.Point(row)));
        return new(point, values, observations.Time(row), _history.Count, _watch.Epoch);
    }

    private void Take(Sample sample)
    {
        _belief.NoteTime(sample.Time);
        Advance(_context.Clock.Now);
        _planner.Account(sample);
        if (_windfall is { } windfall && sample.IsAt(windfall.Point))
        {
            Recheck(windfall, sample);
        }

        bool idles = Idles;
        if (sample.Failed)
        {
            _history.Add(sample);
            Polish(sample);
            return;
        }

        Sample? suspect = _watch.Suspect;
        (double excess, double variance) = idles ? default : Compare(sample);
        Process process = _belief.Objective;
        bool known = !idles && _belief.Samples.Count > 2 + (4 * _axes.Count) && process.IsKnown(variance);
        double noise = Math.Sqrt(process.NoiseVariance) * process.Warp.Slope(process.Warp.Apply(sample.Objective));
        Verdict verdict = _watch.Judge(sample, known ? Math.Abs(excess) / Math.Sqrt(variance + process.NoiseVariance) : 0, noise);
        _history.Add(sample);
        if (verdict == Verdict.Jump)
        {
            long first = suspect!.Number;
            _history.Relabel(other => other.Number >= first, _watch.Epoch);
            _belief.Remove(other => other.Number > first);
            (sample, suspect) = (sample with { Epoch = _watch.Epoch }, suspect with { Epoch = _watch.Epoch });
            ChangeDetected();
        }
        else if (verdict == Verdict.Refuted)
        {
            bool IsRefuted(Sample? other) => other?.Number < suspect!.Number && other.IsAt(suspect.Point);
            _history.Relabel(IsRefuted, -1);
            _belief.Remove(IsRefuted);
            _hills.All.FirstOrDefault(hill => IsRefuted(hill.Summit))?.Settle(null);
        }

        Reframe();
        if (suspect is not null && verdict != Verdict.Ordinary)
        {
            if (verdict == Verdict.Released && !_watch.IsStill && _without != Mechanism.Outliers)
            {
                (excess, variance) = Compare(suspect);
                suspect.Doubt = process.DoubtFor(excess, variance);
                bool beatsBest = process.Warp.Apply(suspect.Objective) > _hills.Best.Height && Score.IsFeasible(suspect.Merit);
                _windfall = suspect.Doubt > 0 && excess > 0 && beatsBest ? suspect : _windfall;
            }

            Admit(suspect);
        }

        if (verdict != Verdict.Held && (!idles || !Polishes || sample.Merit > (_hills.Best.Summit?.Merit ?? Score.Failed)))
        {
            Admit(sample);
        }
    }

    /// <summary>If a windfall comes again, one hill has changed by itself, and what was known about it is outdated.</summary>
    private void Recheck(Sample windfall, Sample repeat)
    {
        const double Surroundings = 0.7;
        _windfall = null;
        Warp warp = _belief.Objective.Warp;
        if (!repeat.Failed && Math.Abs(warp.Apply(repeat.Objective) - warp.Apply(windfall.Objective)) < Compare(repeat).Excess)
        {
            _belief.Remove(other =>
                other.Number <= windfall.Number && _axes.Distance(other.Point, windfall.Point, _belief.Lengths) < Surroundings);
        }
    }

    /// <summary>By how much a sample's warped value exceeds the forecast, and the forecast's variance.</summary>
    private (double Excess, double Variance) Compare(Sample sample)
    {
        _point.SetColumn(0, sample.Point);
        _belief.Objective.Predict(_point, 1, sample.Time, _forecast, withVariance: true);
        return (_belief.Objective.Warp.Apply(sample.Objective) - _forecast.Mean(0), _forecast.Variance(0));
    }

    private void Admit(Sample sample)
    {
        int listed = _hills.All.Count(hill => hill.IsListed);
        _belief.Add(sample);
        Polish(sample);
        _hills.Update(sample, lists: !Polishes);
        if (listed != _hills.All.Count(hill => hill.IsListed))
        {
            OptimaChanged();
        }
    }

    private void Polish(Sample sample)
    {
        if (Polishes && sample.Epoch == _watch.Epoch && _polisher.Take(sample))
        {
            _latestNews = _history.Count;
        }
    }

    /// <summary>Brings the model into line with what the watch has found.</summary>
    private void Reframe()
    {
        _belief.Reframe(_watch.Epoch, _watch.IsStill);
        if (Polishes == _wasPolishing)
        {
            return;
        }

        (_wasPolishing, _latestNews) = (Polishes, _history.Count);
        foreach (Hill hill in _hills.All)
        {
            hill.Settle(null);
        }

        if (_history.Samples.Where(sample => sample.Epoch == _watch.Epoch).MaxBy(sample => sample.Merit) is { } best)
        {
            Polish(best);
        }
    }
}
