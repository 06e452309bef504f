namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Where a climber stands, as far as its readings can be believed: at its best point, at its best point that has been read
/// twice if there are outliers, or under noise and drift at its centre, with a mean of readings not picked for being high.
/// </summary>
internal sealed class Standing(Setup setup)
{
    /// <summary>A sensor that drops out gives the same wrong value each time, so that value must repeat this often.</summary>
    private const int RepeatsOfWrongValue = 4;

    /// <summary>A point that fails so often in a row has lost its value.</summary>
    private const int FailuresInARow = 3;

    /// <summary>A better point that waits for its second reading.</summary>
    private readonly Record _claim = new(setup);
    private readonly double[] _reading = new double[setup.Channels];
    private readonly CentreMean _mean = new(setup);
    private int _repeats, _failures;
    private bool _hasAsked;

    public Record Record { get; } = new(setup);

    /// <summary>The best value that has been read and not disproved.</summary>
    public double Highest => Math.Max(Record.Value, _claim.Value);

    /// <summary>
    /// A value that no outlier can have raised. Under noise that takes several centres in a row, but under drift there is time
    /// for that only if outliers are known.
    /// </summary>
    public double Assured =>
        setup.Noise.IsNoisy && setup.Uses(Mechanism.Averaging) && (!setup.Pace.IsRestless || setup.Noise.HasOutliers)
            ? Math.Min(Record.Value, _mean.Least)
            : Record.Value;

    public void Forget()
    {
        Record.Forget();
        _claim.Forget();
        _mean.Forget();
    }

    /// <summary>Has the record read again with the next batch, unless it has been.</summary>
    public void DemandCheck()
    {
        if (!Record.IsChecked && _claim.Value == Score.Failed)
        {
            _claim.Set(Record.Point, Record.Reading);
        }
    }

    public void ProposeCheck(Batch batch)
    {
        _hasAsked = _claim.Value > Score.Failed && setup.IsSteady;
        if (_hasAsked)
        {
            batch.Add(_claim.Point);
        }
    }

    /// <summary>Takes the second reading from the end of a climber's points, and returns how many points are left.</summary>
    public int AcceptCheck(Batch batch, int first, int count)
    {
        if (!_hasAsked)
        {
            return count;
        }

        Reading.Copy(batch, first + count - 1, _reading);
        if (IsPassingFailure())
        {
            return count - 1;
        }

        if (!NoiseLevel.AreSame(batch.Value(first + count - 1), _claim.Value))
        {
            setup.Noise.NoteWrongValue(Math.Max(_claim.Value, batch.Value(first + count - 1)));
            if (_claim.Point.AsSpan().SequenceEqual(Record.Point))
            {
                BelieveTheWorse(batch, first + count - 1);
            }
        }
        else if (setup.Noise.LooksWrong(_claim.Value) && ++_repeats < RepeatsOfWrongValue)
        {
            return count - 1;
        }
        else
        {
            Record.Set(_claim.Point, _reading, isChecked: true);
        }

        _repeats = 0;
        _claim.Forget();
        return count - 1;
    }

    public void TakeBest(Batch batch, int first, int count) =>
        (setup.Noise.HasOutliers ? _claim : Record).TakeBest(batch, first, count, bar: Record.Value);

    public void TakeGeneration(Batch batch, int first, Strategy strategy)
    {
        if (setup.IsSteady || !setup.Uses(Mechanism.Averaging))
        {
            TakeBest(batch, first, strategy.Latest.Size);
            return;
        }

        int centre = first + strategy.Latest.PlaceOf(0);
        _mean.Add(batch, centre, strategy, Record);

        // A moving top has left that centre already. Only a point that was evaluated is known to be feasible, though.
        if (setup.Pace.IsRestless && !setup.HasConstraints && Score.IsFeasible(strategy.Latest.Lowest))
        {
            strategy.ExpectTop(Record.Point);
        }
    }

    /// <summary>
    /// Takes another reading of the record's point, and says whether the value holds; null if that is still open.
    /// </summary>
    public bool? Holds(Batch batch, int index)
    {
        Reading.Copy(batch, index, _reading);
        if (IsPassingFailure())
        {
            return null;
        }

        if (!NoiseLevel.AreSame(batch.Value(index), Record.Value))
        {
            BelieveTheWorse(batch, index);
            return false;
        }

        Record.Set(Record.Point, _reading, isChecked: true);
        return true;
    }

    /// <summary>
    /// Of two readings that differ either may be the outlier, and only the better one could make a false optimum.
    /// </summary>
    private void BelieveTheWorse(Batch batch, int index)
    {
        if (batch.Value(index) < Record.Value)
        {
            Record.Set(batch, index);
        }
    }

    private bool IsPassingFailure()
    {
        _failures = Reading.HasFailed(_reading) ? _failures + 1 : 0;
        return _failures is > 0 and < FailuresInARow;
    }
}
