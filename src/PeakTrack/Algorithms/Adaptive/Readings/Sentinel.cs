namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Watches for change and outliers, and measures the noise, by adding a witness point to the end of ordinary batches.
/// </summary>
internal sealed class Sentinel(Setup setup, bool informed, Archive archive, Dynamics dynamics)
{
    /// <summary>With announced changes, probes serve only to measure the noise, and grow rare.</summary>
    private const int LongestInformedGap = 500;

    /// <summary>Under noise a drift shows only over many probes, so at first their gap is short, and grows slowly.</summary>
    private const double FirstNoisyGap = 15, NoisyGapGrowth = 0.01;

    /// <summary>
    /// Under noise a new witness costs readings. It serves this many probes, and one more for each ten calm evaluations.
    /// </summary>
    private const int LeastService = 8, EvaluationsPerService = 10;

    /// <summary>Under noise the witness moves to an optimum that is better by this many deviations.</summary>
    private const double ClearlyBetter = 5;

    private readonly Noise _noise = setup.Noise;
    private readonly Pace _pace = setup.Pace;
    private readonly Witness _witness = new(setup);
    private readonly Rhythm _rhythm = new(setup.Uses(Mechanism.Rhythm));

    /// <summary>The best single evaluation of this environment, and the latest witness that was read twice.</summary>
    private readonly Record _bestSample = new(setup), _anchor = new(setup);
    private readonly double[] _reading = new double[setup.Channels];
    private long _lastProbe, _lastCalm, _turn;
    private double _watched;
    private State _state;
    private bool _watchesTop, _unsure, _trustsNotices = informed;

    private enum State
    {
        WithoutWitness,
        Watching,

        /// <summary>
        /// A point that had been read only once has another value now. The anchor says if the function has changed.
        /// </summary>
        AskingAnchor,

        /// <summary>A change has been seen, but it is too early to react.</summary>
        Waiting,
    }

    /// <summary>Whether a reading of this environment has proved wrong, so that the best single one may mislead.</summary>
    public bool DoubtsReadings { get; private set; }

    /// <summary>Whether a probe is worth more than any other work, because a change is suspected or due.</summary>
    public bool IsUrgent => HasWitness && (_unsure || Gap < 1);

    private bool HasWitness => _state is State.Watching or State.AskingAnchor;

    private double Gap
    {
        get
        {
            if (_trustsNotices)
            {
                return Math.Clamp(_pace.Now / 2, 1, LongestInformedGap);
            }

            double gap = _rhythm.Gap(_pace.Now);
            return _noise.IsNoisy && _pace.HasNeverChanged ? Math.Min(gap, FirstNoisyGap + (NoisyGapGrowth * _pace.Now)) : gap;
        }
    }

    public bool IsDue(int alongside) => HasWitness && _pace.Now + alongside - _lastProbe >= Gap;

    public void Propose(Batch batch) => batch.Add(_witness.Point);

    public bool SeesChange(Batch batch, bool probed)
    {
        if (probed)
        {
            Reading.Copy(batch, batch.Count - 1, _reading);
            bool wasCorroborated = _witness.IsCorroborated && !_noise.LooksWrong(_witness.Expected[0]);
            Testimony testimony = _witness.Hear(_reading);
            (_lastProbe, _unsure) = (_pace.Now, testimony == Testimony.Unsure);
            if (testimony == Testimony.Unchanged)
            {
                HearCalm();
            }
            else if (testimony == Testimony.Changed)
            {
                HearDifference(wasCorroborated);
            }
        }

        if (_state != State.Waiting || _pace.Now < _pace.EarliestReaction)
        {
            return false;
        }

        _rhythm.Note(_lastCalm, _pace.Now);
        return true;
    }

    /// <summary>
    /// A witness is chosen only right after a calm probe, so its reading is known to be from before any change. The best point
    /// takes turns with the other optima, since a change may touch only some.
    /// </summary>
    public void ChooseWitness(Batch batch, bool probed)
    {
        _bestSample.TakeBest(batch, 0, batch.Count - (probed ? 1 : 0));
        if (_state > State.Watching || _unsure)
        {
            return;
        }

        if (_noise.IsNoisy && !(HasWitness && _watchesTop) && archive.Best() is { } top
            && (top.IsSettled || top.Climber.NoisyTop.IsReached))
        {
            _watchesTop = true;
            if (!HasWitness || top.Value > _witness.Expected[0] + (ClearlyBetter * _noise.Deviation))
            {
                Watch(top.Climber.Record);
            }
        }
        else if (!HasWitness && _bestSample.Value > Score.Failed)
        {
            Watch(OtherOptimumInTurn()?.Climber.Record ?? _bestSample);
        }
    }

    public void EndEnvironment()
    {
        // A change that the witness has just shown leaves it as the first reading of the new function that is known for sure.
        _anchor.Forget();
        if (_state == State.Waiting && !_pace.IsRestless)
        {
            _anchor.Set(_witness.Point, _witness.Expected, isChecked: true);
        }

        _bestSample.Forget();
        (_state, _watchesTop, _unsure, DoubtsReadings) = (State.WithoutWitness, false, false, false);
    }

    private Searcher? OtherOptimumInTurn()
    {
        List<Searcher> optima = archive.Optima;
        if (optima.Count == 0 || !setup.IsSteady || _turn++ % 2 == 0)
        {
            return null;
        }

        Searcher other = optima[(int)(_turn / 2 % optima.Count)];
        return other.Value > Score.Failed && dynamics.IsCurrent(other) ? other : null;
    }

    private void HearCalm()
    {
        if (_state == State.AskingAnchor)
        {
            _noise.NoteOutlier();
        }

        _lastCalm = _pace.Now;
        bool stays = _noise.IsNoisy && _witness.Probes < LeastService + ((_pace.Now - _rhythm.LastChange) / EvaluationsPerService);
        _state = stays ? State.Watching : State.WithoutWitness;
        if (!_noise.IsNoisy)
        {
            _anchor.Set(_witness.Point, _witness.Expected, isChecked: true);
            PassOnReading();
        }
    }

    private void HearDifference(bool wasCorroborated)
    {
        if (wasCorroborated || _pace.IsRestless)
        {
            // A caller who announces the jumps may not know of a drift between them.
            (_state, _trustsNotices) = (State.Waiting, false);
            _pace.SeeChange();
            return;
        }

        DoubtsReadings = true;
        _noise.NoteWrongValue(_watched);
        PassOnReading();
        if (_anchor.Value > Score.Failed && !_noise.IsNoisy)
        {
            Watch(_anchor);
            (_state, _unsure) = (State.AskingAnchor, true);
        }
        else
        {
            _witness.Become(_witness.Point, _witness.Expected, corroborated: true);
        }
    }

    /// <summary>Lets every record of the witness's point have its latest reading.</summary>
    private void PassOnReading()
    {
        _bestSample.Reread(_witness.Point, _witness.Expected);
        archive.Reread(_witness.Point, _witness.Expected);
    }

    private void Watch(Record record)
    {
        _watched = record.Value;
        _witness.Become(record.Point, record.Reading, record.IsChecked);
        (_state, _unsure) = (State.Watching, _noise.IsNoisy);
    }
}
