namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Decides what a reading means before the belief gets it: nothing unusual, an outlier, a jump, or a hill that has changed by
/// itself.
/// </summary>
internal sealed class ReadingJudge(
    Axes axes, Belief belief, History history, Hills hills, OptimizerContext context, Ablation<Mechanism> without)
{
    private readonly JumpTest _test = new(history, detects: !context.Informed && without.Uses(Mechanism.Jumps));

    /// <summary>A value that beat the best top but was not believed, and so is measured again.</summary>
    private Sample? _unconfirmedBest;

    public long Epoch => _test.Epoch;

    /// <inheritdoc cref="JumpTest.IsStill"/>
    public bool IsStill => _test.IsStill;

    /// <inheritdoc cref="JumpTest.IsNoisy"/>
    public bool IsNoisy => _test.IsNoisy;

    /// <inheritdoc cref="JumpTest.IsUntested"/>
    public bool IsUntested => _test.IsUntested;

    /// <inheritdoc cref="JumpTest.Suspect"/>
    public Sample? Suspect => _test.Suspect;

    /// <inheritdoc cref="JumpTest.Retest"/>
    public void Retest()
    {
        _test.Retest();
        belief.Reframe(Epoch, IsStill);
    }

    /// <summary>Takes a notice of change, and gives the sample that was held back, which the belief may now have.</summary>
    public Sample? Jump()
    {
        Sample? suspect = Suspect;
        _test.Jump();
        belief.Reframe(Epoch, IsStill);
        return suspect;
    }

    /// <summary>A point to measure again, if one is due and may be visited.</summary>
    public double[]? Repeat(Func<double[], bool> mayVisit, Batch pending)
    {
        if (_test.Request(mayVisit, pending) is { } repeat)
        {
            return repeat;
        }

        if (_unconfirmedBest is null || Proposals.IsOut(_unconfirmedBest.Point, pending))
        {
            return null;
        }

        _unconfirmedBest = mayVisit(_unconfirmedBest.Point) ? _unconfirmedBest : null;
        return _unconfirmedBest?.Point;
    }

    /// <summary>Puts a sample into the history, and gives those that the belief may have now, each with its doubt.</summary>
    /// <param name="sample">The latest, valid or not.</param>
    /// <param name="compares">Whether to spend the time for a prediction.</param>
    public List<(Sample Sample, double Doubt)> Judge(Sample sample, bool compares)
    {
        if (sample.Answers(_unconfirmedBest?.Point))
        {
            Recheck(_unconfirmedBest!, sample);
        }

        Sample? suspect = Suspect;
        Verdict verdict = sample.Failed ? Verdict.Held : _test.Judge(sample, compares ? Surprise(sample) : 0, NoiseOn(sample));
        history.Add(sample);
        if (verdict == Verdict.Jump)
        {
            long first = suspect!.Number;
            history.Relabel(other => other.Number >= first, Epoch);
            belief.Remove(other => other.Number > first);
            (sample, suspect) = (sample with { Epoch = Epoch }, suspect with { Epoch = Epoch });
        }
        else if (verdict == Verdict.Refuted)
        {
            bool IsRefuted(Sample? other) => other?.Number < suspect!.Number && other.IsAt(suspect.Point);
            history.Relabel(IsRefuted, -1);
            belief.Remove(IsRefuted);
            hills.All.FirstOrDefault(hill => IsRefuted(hill.Summit))?.Settle(null);
        }

        belief.Reframe(Epoch, IsStill);
        return verdict switch
        {
            Verdict.Held => [],
            Verdict.Ordinary => [(sample, 0)],
            _ => [(suspect!, verdict == Verdict.Released ? Doubt(suspect!) : 0), (sample, 0)],
        };
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _unconfirmedBest = checkpoint.Keep(_unconfirmedBest);
        _test.Transfer(checkpoint);
    }

    /// <summary>A sample's distance from the prediction in deviations, or 0 where the model does not know the function.</summary>
    private double Surprise(Sample sample)
    {
        (double excess, double variance) = Compare(sample);
        bool known = belief.Samples.Count > 2 + (4 * axes.Count) && belief.Objective.IsKnown(variance);
        return known ? Math.Abs(excess) / Math.Sqrt(variance + NoiseVarianceOf(sample)) : 0;
    }

    private double NoiseVarianceOf(Sample sample) => belief.Objective.NoiseVariance + belief.Objective.ToldVariance(sample);

    private double NoiseOn(Sample sample) =>
        Math.Sqrt(NoiseVarianceOf(sample)) * belief.Objective.Warp.Slope(belief.Objective.Warp.Apply(sample.Objective));

    private double Doubt(Sample suspect)
    {
        if (IsStill || !without.Uses(Mechanism.Outliers))
        {
            return 0;
        }

        (double excess, double variance) = Compare(suspect);
        double doubt = belief.Objective.DoubtFor(excess, variance);
        bool beatsBest = belief.Objective.Warp.Apply(suspect.Objective) > hills.Best.Height && Score.IsFeasible(suspect.Merit);
        _unconfirmedBest = doubt > 0 && excess > 0 && beatsBest ? suspect : _unconfirmedBest;
        return doubt;
    }

    /// <summary>If the value comes again, one hill has changed by itself, and what was known about it is outdated.</summary>
    private void Recheck(Sample first, Sample repeat)
    {
        const double Surroundings = 0.7;
        _unconfirmedBest = null;
        Warp warp = belief.Objective.Warp;
        if (!repeat.Failed && Math.Abs(warp.Apply(repeat.Objective) - warp.Apply(first.Objective)) < Compare(repeat).Excess)
        {
            belief.Remove(other =>
                other.Number <= first.Number && axes.Distance(other.Point, first.Point, belief.Lengths) < Surroundings);
        }
    }

    /// <summary>By how much a sample's warped value exceeds the prediction, and the prediction's variance.</summary>
    private (double Excess, double Variance) Compare(Sample sample)
    {
        (double mean, double variance) = belief.Objective.Predict(sample.Point, sample.Time);
        return (belief.Objective.Warp.Apply(sample.Objective) - mean, variance);
    }
}
