namespace PeakTrack.Algorithms.Model;

// What a live run makes of a reading.
internal sealed partial class LiveOptimizer
{
    /// <summary>What is left of the reach after a failure, and after a fall or a breach.</summary>
    private const double AfterFailure = 0.8;
    private const double AfterFall = 0.6;

    /// <summary>A wall stays as long after a broken limit as after this many failures.</summary>
    private const double BreachWeight = 2;

    /// <summary>
    /// A loss, or a change of a constraint, of this many deviations of the noise shows that a probe went far enough.
    /// </summary>
    private const double ClearLoss = 3;
    private const double ClearChange = 2;
    private const double FarEnough = 0.7;

    /// <summary>
    /// A change of a constraint matters only if it is this share of the room to its limit, however exact its meter.
    /// </summary>
    private const double RoomShare = 0.1;

    /// <summary>A value whose doubt is this many times the noise would only upset the track record's forecasts.</summary>
    private const double Wild = 1e3;

    /// <summary>
    /// A noise of so many times the repeats' scatter is wrong. The lengths then start anew from so many reaches.
    /// </summary>
    private const double Overrated = 2, ReachesInALength = 6;

    /// <summary>Where the incumbent was before the latest reading, which was odd, had it give way.</summary>
    private double[]? _beforeOdd;
    private long _epochStart;

    public override void NoticeChange()
    {
        if (History.Count > _epochStart)
        {
            StartEpoch(History.Count);
        }
    }

    protected override void Take(Sample sample, bool isTrial)
    {
        if (isTrial && !_hasProposed)
        {
            // The tracker has asked for the guess.
            _hasProposed = true;
            Begin(sample.Point);
        }

        History.Add(sample);
        bool isMishap = _instruments.IsMishap(sample, isTrial), steers = _incumbent.Point.Length > 0;
        if (_retreat.Arrive(sample, isMishap))
        {
            (_incumbent.Point, _beforeOdd) = (sample.Asked, null);
            _walls.ForgetGood();
        }

        if (isMishap)
        {
            TakeMishap(sample);
        }
        else if (!_instruments.MayBeFrozen)
        {
            Learn(sample, isTrial);
            if (steers)
            {
                Account(sample);
                Steer(sample);
            }
        }

        if (steers && (_surprises.Odd is null || _instruments.Breaches > 0) && !_instruments.MayBeFrozen)
        {
            _retreat.Consider(point => Context.MaxLoss is null && IsWithinLimits(point) && !_walls.Bars(point));
        }
    }

    private void TakeMishap(Sample sample)
    {
        _surprises.Forget();
        _far.Abandon();

        // A run of failures is one mishap: it may be the sensor's.
        if (_instruments.Failures <= 1)
        {
            _walls.AddMishap(sample, sample.Failed ? 1 : BreachWeight);
            _reach.Narrow(AfterFailure, lasts: false);
        }

        _walls.Raise(History.Count);
        if (_incumbent.Point.Length > 0 && _walls.Bars(_incumbent.Point))
        {
            FallBack();
        }
    }

    private void Learn(Sample sample, bool isTrial)
    {
        bool hasMoved = HasModel && !Belief.Samples[^1].Answers(sample.Asked);
        double foretold = HasModel ? Expected(sample.Point) : double.NaN;
        double unmoved = hasMoved ? Expected(Belief.Samples[^1].Point) : double.NaN;
        Sample? odd = _surprises.Odd;
        Cause cause = _surprises.Add(sample);
        if (Belief.Objective.Anomalies[^1].Doubt < Wild * Belief.Objective.Kernel.Noise)
        {
            _record.Add(sample.Objective, foretold, unmoved);
        }

        if (isTrial)
        {
            _instruments.CountBreach(sample);
        }

        Resolve(odd, cause);
        if (_surprises.Odd is null)
        {
            _walls.AddGood(sample.Point);
        }

        _walls.Raise(History.Count);
        UpdateHills(sample, lists: true);

        double Expected(double[] point) => Belief.TryPredict(point, sample.Time, out double mean, out _) ? mean : double.NaN;
    }

    /// <summary>Acts on what the sample before the latest has turned out to be.</summary>
    private void Resolve(Sample? odd, Cause cause)
    {
        if (Belief.Samples is [_, .., var before, _] && Belief.Objective.Anomalies[^2].Step > 0 && before.Number > _epochStart
            && !Context.Informed && _without.Uses(Mechanism.Jumps))
        {
            StartEpoch(before.Number);
            ChangeDetected();
        }

        if (_beforeOdd is not null && cause is not (Cause.Step or Cause.None))
        {
            _incumbent.Point = _beforeOdd;
        }

        _beforeOdd = null;
        if (cause is Cause.Breach or Cause.Fall && _incumbent.HasStart)
        {
            _walls.AddMishap(odd!, cause == Cause.Breach ? BreachWeight : 1);
            _reach.Narrow(AfterFall, lasts: cause == Cause.Breach);
            if (odd!.Purpose == Purpose.Refine && Belief.Objective.Anomalies[^2].Doubt > 0)
            {
                _near.Pay(Math.Max(0, _surprises.Shortfall(odd)) * _incumbent.Scale, trust: 1);
            }
        }
    }

    private void StartEpoch(long number)
    {
        _epochStart = number;
        History.Relabel(sample => sample.Number >= number, Belief.Frame.Epoch + 1);
        Belief.JumpAt(number);
    }

    /// <summary>Charges a probe with what it lost, and sizes the next by its response.</summary>
    private void Account(Sample sample)
    {
        _near.Earn();
        if (sample.Purpose == Purpose.Refine)
        {
            // Learning can get stuck where it takes a narrow top for noise, although repeats show how little noise there is.
            bool isPlainLoss = _instruments.IsPlainLoss(sample);
            if (isPlainLoss && _incumbent.Noise > Overrated * _instruments.Scatter)
            {
                Belief.Sharpen([.. _reach.Sizes.Select(size => ReachesInALength * size)]);
            }

            _near.Pay(-Response(Belief.Objective) * _incumbent.Scale, _record.Trust);

            // An actuator that did not follow has shown nothing to be safe.
            if (_surprises.Odd is null && !(History.Samples is [.., var before, _] && before.IsAt(sample.Point)))
            {
                bool isFarEnough = _record.Trust < 1 && (isPlainLoss || Belief.Processes.Any(IsClear));
                _reach.Widen(Axes.Way(_incumbent.Point, sample.Asked), isFarEnough ? FarEnough : Growth());
            }
        }
        else if (sample.Purpose == Purpose.Explore)
        {
            _far.Pay((_surprises.Odd is null ? 0 : Math.Max(0, _surprises.Shortfall(sample))) - Response(Belief.Objective));
        }

        // It takes many readings to see a loss that is small beside the noise, so under such a bound the reach grows slowly.
        double Growth()
        {
            double visibility = Math.Min(1, MostLoss / (ClearLoss * Math.Sqrt(Belief.Objective.NoiseVariance)));
            return (1 + ((Reach.Growth - 1) * visibility * visibility)) / Reach.Growth;
        }

        double Response(GaussianProcess process) =>
            process.Predict(sample.Asked, sample.Time).Mean - process.Predict(_incumbent.Point, sample.Time).Mean;

        bool IsClear(GaussianProcess process) => process.IsObjective
            ? -Response(process) > ClearLoss * Math.Sqrt(process.NoiseVariance)
            : !process.IsMute && Math.Abs(Response(process)) > Math.Max(
                ClearChange * Math.Sqrt(process.NoiseVariance), -RoomShare * process.Predict(_incumbent.Point, sample.Time).Mean);
    }

    /// <summary>
    /// Moves the incumbent. After an odd reading only safety is a reason to, until the next has shown what it was.
    /// </summary>
    private void Steer(Sample sample)
    {
        bool isOdd = _surprises.Odd is not null && _incumbent.HasStart;
        if (isOdd)
        {
            if (sample.Purpose == Purpose.Hold || _walls.Bars(_incumbent.Point))
            {
                FallBack();
            }

            _beforeOdd = _incumbent.Point;
            if (!Score.IsFeasible(sample.Merit))
            {
                // The slope of a limit that has just been broken may lead over the very cliff that broke it.
                _walls.RaiseForNow(sample.Point);
            }
        }

        if (HasModel)
        {
            _incumbent.Improve(isOdd ? null : _record.Trust, _instruments.Margin);
        }
    }

    /// <summary>Puts the incumbent on the nearest of the latest readings that were as expected.</summary>
    private void FallBack()
    {
        const int Latest = 6;
        double[] sizes = _reach.Sizes;
        Sample? nearest = Belief.Samples
            .Where((_, i) => i >= Belief.Samples.Count - Latest && Belief.Processes.All(process => !process.Anomalies[i].IsOdd))
            .Where(sample => Score.IsFeasible(sample.Merit) && !_walls.Bars(sample.Point))
            .MinBy(sample => Axes.Distance(sample.Point, _incumbent.Point, sizes));
        if (nearest is not null)
        {
            _incumbent.Point = nearest.Asked.Length > 0 ? nearest.Asked : nearest.Point;
        }
    }
}
