namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The way back to a setting that was good, when the incumbent keeps failing, stays beyond a limit or keeps getting worse. Only a
/// reading elsewhere can tell whether the setting is to blame, or the day.
/// </summary>
internal sealed class Retreat(Axes axes, Belief belief, History history, Incumbent incumbent, Instruments instruments,
    OptimizerContext context)
{
    /// <summary>It is tried after so many bad readings in a row, and then each time that their number has doubled.</summary>
    private const int Persistent = 4;

    /// <summary>
    /// From failures it goes this far for each one, in percent of the range, since they may be the sensor's fault.
    /// </summary>
    private const double WayForEachFailure = 0.5, LongestWay = 16;

    /// <summary>
    /// The incumbent has got worse when it has lost all that it had gained, and this many deviations of the noise, for so many
    /// readings.
    /// </summary>
    private const double Worse = 6;
    private const int WorseFor = 8;

    /// <summary>The readings until the start is visited again. They double, up to a point, while it is no better.</summary>
    private const double FirstWait = 10;
    private const double LongestWait = 160;

    /// <summary>
    /// The deviations of a constraint's noise by which one setting is clearly nearer to the limit than another.
    /// </summary>
    private const double Nearer = 6;

    private double _peak = double.NegativeInfinity, _gainAtPeak, _wait, _recovered;
    private double[] _conditions = [];
    private long _notBefore, _worseFor;
    private bool _isFlight;

    /// <summary>Null unless it is under way.</summary>
    public double[]? Target { get; private set; }

    /// <summary>
    /// Ends it if the sample is its target's, and says whether the machine should stay there whatever the model thinks.
    /// </summary>
    public bool Arrive(Sample sample, bool isMishap)
    {
        if (!sample.Answers(Target))
        {
            // Trouble on the way ends a mere visit.
            Target = (isMishap || instruments.IsFrozen) && !_isFlight ? null : Target;
            return false;
        }

        _wait = Math.Clamp(2 * _wait, FirstWait, LongestWait);
        (Target, _peak, _notBefore) = (null, double.NegativeInfinity, history.Count + (long)_wait);

        // The model may take so great a recovery for a step of the level, and lead straight back.
        return (_isFlight || sample.Objective > _recovered) && !isMishap && Score.IsFeasible(sample.Merit);
    }

    /// <summary>Decides after a reading whether to go.</summary>
    /// <param name="mayVisit">Whether a point is safe, as far as the model knows.</param>
    public void Consider(Func<double[], bool> mayVisit)
    {
        if (Target is not null)
        {
            return;
        }

        bool isAway = incumbent.HasStart && !incumbent.Point.SequenceEqual(incumbent.Start);
        _wait = isAway ? _wait : 0;
        if (IsDue(instruments.Failures))
        {
            (Target, _isFlight) = (AwayFromFailures(), true);
        }
        else if (isAway && (IsDue(instruments.Breaches + 1) || (instruments.Breaches == 1 && HasNothingToLose())))
        {
            (Target, _isFlight) = (incumbent.Start, true);
        }
        else if (instruments.Failures == 0 && HasGotWorse() && isAway && history.Count >= _notBefore && mayVisit(incumbent.Start))
        {
            (Target, _isFlight) = (incumbent.Start, false);
            _recovered = _conditions.Length > 0 ? double.PositiveInfinity : history.Samples[^1].Objective + (Worse * incumbent.Noise);
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (Target, _isFlight, _notBefore) =
            (checkpoint.KeepOptional(Target), checkpoint.Keep(_isFlight), checkpoint.Keep(_notBefore));
        (_conditions, _worseFor, _recovered) =
            (checkpoint.Keep(_conditions), checkpoint.Keep(_worseFor), checkpoint.Keep(_recovered));
        (_peak, _gainAtPeak, _wait) = (checkpoint.Keep(_peak), checkpoint.Keep(_gainAtPeak), checkpoint.Keep(_wait));
    }

    private static bool IsDue(int badReadings) => badReadings >= Persistent && int.IsPow2(badReadings);

    /// <summary>Whether the start is as good as the incumbent, and not clearly nearer to a limit.</summary>
    private bool HasNothingToLose() => incumbent.Gain < incumbent.Noise
        && belief.Processes.Skip(1).All(process => process.Predict(incumbent.Start, belief.Now).Mean
            < process.Predict(incumbent.Point, belief.Now).Mean + (Nearer * Math.Sqrt(process.NoiseVariance)));

    private bool HasGotWorse()
    {
        if (!belief.TryPredict(incumbent.Point, belief.Now, out double level, out _))
        {
            return false;
        }

        // What the conditions explain is no fault of the setting's.
        if (_conditions.Length > 0)
        {
            _peak += level - belief.Under(_conditions, () =>
                belief.TryPredict(incumbent.Point, belief.Now, out double then, out _) ? then : level);
        }

        _conditions = belief.Frame.Conditions;
        if (level > _peak)
        {
            (_peak, _gainAtPeak) = (level, incumbent.Gain);
        }

        _worseFor = _peak - level > Math.Max(incumbent.Gain, _gainAtPeak) + (Worse * incumbent.Noise) ? _worseFor + 1 : 0;
        return _worseFor >= WorseFor;
    }

    /// <summary>Part of the way to the start, or any way if that is too near.</summary>
    private double[] AwayFromFailures()
    {
        double length = Math.Min(WayForEachFailure * instruments.Failures, LongestWay);
        double[] way = incumbent.HasStart ? axes.Way(incumbent.Point, incumbent.Start) : new double[axes.Count];
        if (Geometry.Length(way) < length / 4)
        {
            context.Random.FillDirection(way);
        }

        Geometry.ScaleTo(way, length);
        return axes.Snap([.. way.Select((by, j) => axes.Move(j, incumbent.Point[j], by))]);
    }
}
