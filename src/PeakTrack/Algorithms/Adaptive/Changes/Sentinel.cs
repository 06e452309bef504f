namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Watches for change, and measures the noise, by adding a witness point to the end of ordinary batches.</summary>
internal sealed class Sentinel(Setup setup, bool informed, Archive archive, Dynamics dynamics)
{
    /// <summary>With announced changes, probes serve only to measure the noise.</summary>
    private const int LongestInformedGap = 500;

    private readonly Witness _witness = new(setup.Dimension, setup.Noise);
    private readonly Rhythm _rhythm = new(setup.Uses(Mechanism.Rhythm));
    private readonly double[] _bestSample = new double[setup.Dimension];
    private double _bestValue = Score.Failed;
    private long _now, _lastProbe, _lastCalm, _turn;
    private bool _hasWitness, _watchesTop, _unsure, _trustsNotices = informed;

    /// <summary>Whether a probe is worth more than any other work, because a change is suspected or due.</summary>
    public bool IsUrgent => _hasWitness && (_unsure || (_lastProbe <= _now && Gap < 1));

    private double Gap => _trustsNotices ? Math.Clamp(_now / 2, 1, LongestInformedGap) : _rhythm.Gap(_now);

    public bool IsDue(int alongside) => _hasWitness && _now + alongside - _lastProbe >= Gap;

    public void Propose(Batch batch) => batch.Add(_witness.Point);

    public bool SeesChange(Batch batch, bool probed)
    {
        _now += batch.Count;
        if (!probed)
        {
            return false;
        }

        Testimony testimony = _witness.Hear(batch.Value(batch.Count - 1));
        (_lastProbe, _unsure) = (_now, testimony == Testimony.Unsure);
        if (testimony == Testimony.Changed)
        {
            // A caller who announces the jumps may not know of a drift between them.
            _trustsNotices = false;
            return IsTimeToReact();
        }

        if (!_unsure)
        {
            // Without noise a new witness costs nothing. Under noise it does, and is kept the longer the function stands still.
            _lastCalm = _now;
            _hasWitness = setup.Noise.IsNoisy && _witness.Probes < 8 + ((_now - _rhythm.LastChange) / 10);
        }

        return false;
    }

    /// <summary>
    /// A witness is chosen only right after a calm probe, so its value is known to be from before any change. The best point
    /// takes turns with the other optima, since a change may touch only some.
    /// </summary>
    public void ChooseWitness(Batch batch)
    {
        ReadOnlySpan<double> values = batch.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > _bestValue)
            {
                _bestValue = values[i];
                batch.Point(i).CopyTo(_bestSample);
            }
        }

        if (setup.Noise.IsNoisy && !_unsure && !(_hasWitness && _watchesTop) && archive.Best() is { IsSettled: true } top)
        {
            _watchesTop = true;
            if (!_hasWitness || top.Value > _witness.Value + (5 * setup.Noise.Deviation))
            {
                Watch(top.Point, top.Value);
            }
        }
        else if (!_hasWitness && _bestValue > Score.Failed)
        {
            List<Searcher> optima = archive.Optima;
            bool othersTurn = optima.Count > 0 && !setup.Noise.IsNoisy && _turn++ % 2 == 1;
            if (othersTurn && optima[(int)(_turn / 2 % optima.Count)] is { Value: > Score.Failed } other && dynamics.IsCurrent(other))
            {
                Watch(other.Point, other.Value);
            }
            else
            {
                Watch(_bestSample, _bestValue);
            }
        }
    }

    public void EndEnvironment() => (_hasWitness, _watchesTop, _unsure, _bestValue) = (false, false, false, Score.Failed);

    private void Watch(ReadOnlySpan<double> point, double value)
    {
        _witness.Become(point, value);
        (_hasWitness, _unsure) = (true, setup.Noise.IsNoisy);
    }

    /// <summary>A function that drifts is different at every look. It is taken in steps long enough to get something done.</summary>
    private bool IsTimeToReact()
    {
        long earliest = _rhythm.LastChange + (10 * (10 + setup.Dimension));
        if (_now < earliest && _rhythm.LastChange > 0)
        {
            _lastProbe = earliest - 8;
            return false;
        }

        _rhythm.Note(_lastCalm, _now);
        return true;
    }
}
