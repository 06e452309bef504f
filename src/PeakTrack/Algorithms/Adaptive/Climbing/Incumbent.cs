namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Where a climber stands, as far as its readings can be believed: at its best point, at its best point that has been read
/// twice if there are outliers, or under noise and drift at its centre, with a mean of readings not picked for being high.
/// </summary>
internal sealed class Incumbent(Setup setup)
{
    /// <summary>A sensor that drops out gives the same wrong value each time, so that value must repeat this often.</summary>
    private const int RepeatsOfWrongValue = 4;

    /// <summary>A point that fails so often in a row has lost its value.</summary>
    private const int FailuresInARow = 3;

    /// <summary>A better point that waits for its second reading.</summary>
    private readonly EvaluatedPoint _unconfirmed = new(setup);
    private readonly double[] _reading = new double[setup.Channels];
    private readonly CentreMean _mean = new(setup);
    private int _repeats, _failures;
    private bool _hasAsked;

    public EvaluatedPoint Best { get; } = new(setup);

    /// <summary>The best value that has been read and not disproved.</summary>
    public double Highest => Math.Max(Best.Value, _unconfirmed.Value);

    /// <summary>
    /// A value that no outlier can have raised. Under noise that takes several centres in a row, but under drift there is time
    /// for that only if outliers are known.
    /// </summary>
    public double Assured =>
        setup.Noise.IsNoisy && setup.Uses(Mechanism.Averaging) && (!setup.Timing.IsDrifting || setup.Noise.HasOutliers)
            ? Math.Min(Best.Value, _mean.Least)
            : Best.Value;

    public void Forget()
    {
        Best.Forget();
        _unconfirmed.Forget();
        _mean.Forget();
    }

    /// <summary>Has its point read again with the next batch, unless it has been.</summary>
    public void DemandCheck()
    {
        if (!Best.IsChecked && _unconfirmed.Value == Score.Failed)
        {
            _unconfirmed.Set(Best.Point, Best.Reading);
        }
    }

    public void ProposeCheck(Batch batch)
    {
        _hasAsked = _unconfirmed.Value > Score.Failed && setup.IsSteady;
        if (_hasAsked)
        {
            batch.Add(_unconfirmed.Point);
        }
    }

    /// <summary>Takes the second reading from the end of a climber's points, and returns how many points are left.</summary>
    public int AcceptCheck(Batch batch, int first, int count)
    {
        if (!_hasAsked)
        {
            return count;
        }

        ReadingRow.Copy(batch, first + count - 1, _reading);
        if (IsPassingFailure())
        {
            return count - 1;
        }

        if (!Score.AreSame(batch.Value(first + count - 1), _unconfirmed.Value))
        {
            setup.Noise.NoteWrongValue(Math.Max(_unconfirmed.Value, batch.Value(first + count - 1)));
            if (_unconfirmed.Point.AsSpan().SequenceEqual(Best.Point))
            {
                BelieveTheWorse(batch, first + count - 1);
            }
        }
        else if (setup.Noise.LooksWrong(_unconfirmed.Value) && ++_repeats < RepeatsOfWrongValue)
        {
            return count - 1;
        }
        else
        {
            Best.Set(_unconfirmed.Point, _reading, isChecked: true);
        }

        _repeats = 0;
        _unconfirmed.Forget();
        return count - 1;
    }

    public void TakeBest(Batch batch, int first, int count) =>
        (setup.Noise.HasOutliers ? _unconfirmed : Best).TakeBest(batch, first, count, bar: Best.Value);

    public void TakeGeneration(Batch batch, int first, EvolutionStrategy strategy)
    {
        if (setup.IsSteady || !setup.Uses(Mechanism.Averaging))
        {
            TakeBest(batch, first, strategy.Latest.Size);
            return;
        }

        int centre = first + strategy.Latest.PlaceOf(0);
        _mean.Add(batch, centre, strategy, Best);

        // A moving top has left that centre already. Only a point that was evaluated is known to be feasible, though.
        if (setup.Timing.IsDrifting && !setup.HasConstraints && Score.IsFeasible(strategy.Latest.Lowest))
        {
            strategy.ExpectTop(Best.Point);
        }
    }

    /// <summary>
    /// Takes another reading of its point, and says whether the value holds; null if that is still open.
    /// </summary>
    public bool? Holds(Batch batch, int index)
    {
        ReadingRow.Copy(batch, index, _reading);
        if (IsPassingFailure())
        {
            return null;
        }

        if (!Score.AreSame(batch.Value(index), Best.Value))
        {
            BelieveTheWorse(batch, index);
            return false;
        }

        Best.Set(Best.Point, _reading, isChecked: true);
        return true;
    }

    /// <summary>
    /// Of two readings that differ either may be the outlier, and only the better one could make a false optimum.
    /// </summary>
    private void BelieveTheWorse(Batch batch, int index)
    {
        if (batch.Value(index) < Best.Value)
        {
            Best.Set(batch, index);
        }
    }

    private bool IsPassingFailure()
    {
        _failures = ReadingRow.HasFailed(_reading) ? _failures + 1 : 0;
        return _failures is > 0 and < FailuresInARow;
    }
}
