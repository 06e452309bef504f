namespace PeakTrack.Algorithms.Model;

/// <summary>What an odd reading turned out to be, once the next one was in.</summary>
internal enum Cause
{
    None,

    /// <summary>The level of the objective, or of a constraint, has stepped.</summary>
    Step,

    /// <summary>The value was far worse, there or for a moment.</summary>
    Fall,

    /// <summary>A limit was broken, there or for a moment.</summary>
    Breach,

    /// <summary>It was a glitch that did no harm, or a find that is yet to be confirmed.</summary>
    Luck,
}

/// <summary>Gives a live run's samples to the belief at once, and follows up those that it finds odd.</summary>
internal sealed class Surprises(Belief belief)
{
    /// <summary>The readings make no sense while so many of so many latest ones are odd.</summary>
    private const int MostOdd = 6, Latest = 10;

    /// <summary>A bit for each of the latest samples, set if it was odd when it came.</summary>
    private long _oddBits;

    /// <summary>The latest sample, if it is odd.</summary>
    public Sample? Odd { get; private set; }

    /// <summary>A probe that read far better than the model can believe, and so is to be measured again.</summary>
    public Sample? Find { get; private set; }

    public bool AreErratic => long.PopCount(_oddBits) >= MostOdd;

    /// <summary>By how much a sample's warped value falls short of the model's.</summary>
    public double Shortfall(Sample sample) =>
        belief.Objective.Predict(sample.Point, sample.Time).Mean - belief.Objective.Warp.Apply(sample.Objective);

    /// <summary>Adds a sample to the belief, and says what the one before it has turned out to be.</summary>
    public Cause Add(Sample sample)
    {
        belief.Add(sample, new(IsConfirmed: Confirms(sample)));
        Cause cause =
            Odd is not null && belief.Samples is [.., var before, _] && before.Number == Odd.Number ? CauseOf(Odd) : Cause.None;
        bool isOdd = belief.Processes.Any(process =>
            !process.IsMute && process.Has(belief.Samples.Count - 1) && process.Anomalies[^1].IsOdd);
        (Odd, _oddBits) = (isOdd ? sample : null, ((_oddBits << 1) | (isOdd ? 1L : 0)) & ((1 << Latest) - 1));
        return cause;
    }

    public void Forget() => (Odd, Find) = (null, null);

    public void Transfer(Checkpoint checkpoint) =>
        (Odd, Find, _oddBits) = (checkpoint.Keep(Odd), checkpoint.Keep(Find), checkpoint.Keep(_oddBits));

    private bool Confirms(Sample repeat)
    {
        if (Find is not { } find || !repeat.Answers(find.Point))
        {
            return false;
        }

        Find = null;
        Warp warp = belief.Objective.Warp;
        bool confirms = Math.Abs(warp.Apply(repeat.Objective) - warp.Apply(find.Objective)) < -Shortfall(repeat);
        if (confirms)
        {
            belief.Confirm(find);
        }

        return confirms;
    }

    private Cause CauseOf(Sample odd)
    {
        bool isDoubted = belief.Objective.Anomalies[^2].Doubt > 0;
        if (belief.Processes.Skip(1).Where((process, c) => process.Anomalies[^2].Doubt > 0 && odd.Values[1 + c] > 0).Any())
        {
            return Cause.Breach;
        }

        if (isDoubted && Shortfall(odd) > 0)
        {
            return Cause.Fall;
        }

        Find = isDoubted && odd.Purpose is Purpose.Refine or Purpose.Explore ? odd : Find;
        return belief.Processes.Any(process => process.Anomalies[^2].Step > 0) ? Cause.Step : Cause.Luck;
    }
}
