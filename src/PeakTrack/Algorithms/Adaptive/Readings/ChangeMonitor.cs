namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Watches for change and outliers, and measures the noise, by adding a reference point to the end of ordinary batches.
/// </summary>
internal sealed class ChangeMonitor(Setup setup, bool informed, Archive archive, Dynamics dynamics)
{
    /// <summary>With announced changes, probes serve only to measure the noise, and grow rare.</summary>
    private const int LongestInformedGap = 500;

    /// <summary>Under noise a drift shows only over many probes, so at first their gap is short, and grows slowly.</summary>
    private const double FirstNoisyGap = 15, NoisyGapGrowth = 0.01;

    /// <summary>
    /// Under noise a new reference point costs readings. It serves this many probes, and one more for each ten calm evaluations.
    /// </summary>
    private const int LeastService = 8, EvaluationsPerService = 10;

    /// <summary>Under noise the reference point moves to an optimum that is better by this many deviations.</summary>
    private const double ClearlyBetter = 5;

    private readonly ChannelNoise _noise = setup.Noise;
    private readonly ChangeTiming _timing = setup.Timing;
    private readonly ReferencePoint _reference = new(setup);
    private readonly ProbeSchedule _schedule = new(setup.Uses(Mechanism.Rhythm));

    /// <summary>The best single evaluation of this environment, and the latest reference point that was read twice.</summary>
    private readonly EvaluatedPoint _bestSample = new(setup), _lastConfirmed = new(setup);
    private readonly double[] _reading = new double[setup.Channels];
    private long _lastProbe, _lastCalm, _turn;
    private double _watched;
    private State _state;
    private bool _watchesTop, _unsure, _trustsNotices = informed;

    private enum State
    {
        WithoutReference,
        Watching,

        /// <summary>
        /// A point that had been read only once has another value now. The last confirmed one says if the function has changed.
        /// </summary>
        AskingLastConfirmed,

        /// <summary>A change has been seen, but it is too early to react.</summary>
        Waiting,
    }

    /// <summary>Whether a reading of this environment has proved wrong, so that the best single one may mislead.</summary>
    public bool DoubtsReadings { get; private set; }

    /// <summary>Whether a probe is worth more than any other work, because a change is suspected or due.</summary>
    public bool IsUrgent => HasReference && (_unsure || Gap < 1);

    private bool HasReference => _state is State.Watching or State.AskingLastConfirmed;

    private double Gap
    {
        get
        {
            if (_trustsNotices)
            {
                return Math.Clamp(_timing.Now / 2, 1, LongestInformedGap);
            }

            double gap = _schedule.Gap(_timing.Now);
            return _noise.IsNoisy && _timing.HasNeverChanged ? Math.Min(gap, FirstNoisyGap + (NoisyGapGrowth * _timing.Now)) : gap;
        }
    }

    public bool IsDue(int alongside) => HasReference && _timing.Now + alongside - _lastProbe >= Gap;

    public void Propose(Batch batch) => batch.Add(_reference.Point);

    public bool SeesChange(Batch batch, bool probed)
    {
        if (probed)
        {
            ReadingRow.Copy(batch, batch.Count - 1, _reading);
            bool wasConfirmed = _reference.IsConfirmed && !_noise.LooksWrong(_reference.Expected[0]);
            ProbeResult result = _reference.Judge(_reading);
            (_lastProbe, _unsure) = (_timing.Now, result == ProbeResult.Unsure);
            if (result == ProbeResult.Unchanged)
            {
                AcceptUnchanged();
            }
            else if (result == ProbeResult.Changed)
            {
                AcceptDifference(wasConfirmed);
            }
        }

        if (_state != State.Waiting || _timing.Now < _timing.EarliestReaction)
        {
            return false;
        }

        _schedule.Note(_lastCalm, _timing.Now);
        return true;
    }

    /// <summary>
    /// A reference point is chosen only right after a calm probe, so its reading is known to be from before any change. The
    /// best point takes turns with the other optima, since a change may touch only some.
    /// </summary>
    public void ChooseReference(Batch batch, bool probed)
    {
        _bestSample.TakeBest(batch, 0, batch.Count - (probed ? 1 : 0));
        if (_state > State.Watching || _unsure)
        {
            return;
        }

        if (_noise.IsNoisy && !(HasReference && _watchesTop) && archive.Best() is { } top
            && (top.IsSettled || top.Climber.NoisyTop.IsReached))
        {
            _watchesTop = true;
            if (!HasReference || top.Value > _reference.Expected[0] + (ClearlyBetter * _noise.Deviation))
            {
                Watch(top.Climber.Best);
            }
        }
        else if (!HasReference && _bestSample.Value > Score.Failed)
        {
            Watch(OtherOptimumInTurn()?.Climber.Best ?? _bestSample);
        }
    }

    public void EndEnvironment()
    {
        // A reference point that has just shown the change has the first sure reading of the new function.
        _lastConfirmed.Forget();
        if (_state == State.Waiting && !_timing.IsDrifting)
        {
            _lastConfirmed.Set(_reference.Point, _reference.Expected, isChecked: true);
        }

        _bestSample.Forget();
        (_state, _watchesTop, _unsure, DoubtsReadings) = (State.WithoutReference, false, false, false);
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

    private void AcceptUnchanged()
    {
        if (_state == State.AskingLastConfirmed)
        {
            _noise.NoteOutlier();
        }

        _lastCalm = _timing.Now;
        bool stays = _noise.IsNoisy
            && _reference.Probes < LeastService + ((_timing.Now - _schedule.LastChange) / EvaluationsPerService);
        _state = stays ? State.Watching : State.WithoutReference;
        if (!_noise.IsNoisy)
        {
            _lastConfirmed.Set(_reference.Point, _reference.Expected, isChecked: true);
            PassOnReading();
        }
    }

    private void AcceptDifference(bool wasConfirmed)
    {
        if (wasConfirmed || _timing.IsDrifting)
        {
            // A caller who announces the jumps may not know of a drift between them.
            (_state, _trustsNotices) = (State.Waiting, false);
            _timing.SeeChange();
            return;
        }

        DoubtsReadings = true;
        _noise.NoteWrongValue(_watched);
        PassOnReading();
        if (_lastConfirmed.Value > Score.Failed && !_noise.IsNoisy)
        {
            Watch(_lastConfirmed);
            (_state, _unsure) = (State.AskingLastConfirmed, true);
        }
        else
        {
            _reference.MoveTo(_reference.Point, _reference.Expected, confirmed: true);
        }
    }

    /// <summary>Gives the latest reading to all who keep the reference point.</summary>
    private void PassOnReading()
    {
        _bestSample.Reread(_reference.Point, _reference.Expected);
        archive.Reread(_reference.Point, _reference.Expected);
    }

    private void Watch(EvaluatedPoint best)
    {
        _watched = best.Value;
        _reference.MoveTo(best.Point, best.Reading, best.IsChecked);
        (_state, _unsure) = (State.Watching, _noise.IsNoisy);
    }
}
