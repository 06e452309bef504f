namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Decides what the next evaluations are spent on: following and contests first, then upkeep, polish and discovery.
/// </summary>
internal sealed class Scheduler(Setup setup, Archive archive, Dynamics dynamics, DutyShares shares)
{
    /// <summary>A contest ends at this radius; on a function that has never changed, the last digits are asked for too.</summary>
    private const double DecidedWithin = 0.005, StillWithin = 1e-7;

    /// <summary>The greatest share that polishing gets, per evaluation of discovery.</summary>
    private const double MostPolish = 0.8;

    /// <summary>
    /// The share of that at first. It is whole after a calm of so many evaluations a variable, or that many under noise.
    /// </summary>
    private const double FirstPatience = 0.15, LongCalm = 2000, NoisyCalm = 100;

    /// <summary>Optima that cannot tie with the best get this share of the polish, and that share of a tie's evaluations.</summary>
    private const double LesserPolish = 0.25, LesserEffort = 1.0 / 16;

    /// <summary>The share up to which polishing deepens, after a calm of that many evaluations a variable.</summary>
    private const double DeepPolish = 0.4, CalmToDeepen = 500;

    /// <summary>A gain below this share of what has been climbed decides no tie.</summary>
    private const double NoGain = 1e-10;

    /// <summary>An optimum is behind if it may be this far off, and half a shift.</summary>
    private const double Behind = 0.5;

    /// <summary>The limits of the breadth, and the share by which it changes in an environment.</summary>
    private const double Narrowest = 0.15, Broadest = 2, BreadthRate = 0.1;

    /// <summary>How many times the optimum in hand counts, so that it is finished; a rippled one takes longer.</summary>
    private const double InHand = 3, RippledInHand = 10;

    /// <summary>Overdue optima get one turn of polish in so many, or the best would lose its precision.</summary>
    private const int TurnsPerOverdue = 4;

    private Searcher? _lastKept;
    private long _polishTurns;

    /// <summary>How far below the top upkeep reaches, in gaps between the top and the mean.</summary>
    private double _breadth = Broadest;

    /// <summary>
    /// Upkeep that falls behind narrows to the higher optima: a few kept well are worth more than all kept badly.
    /// </summary>
    public void EndEnvironment()
    {
        int behind = archive.Optima.Count(optimum => dynamics.Uncertainty(optimum) > Math.Max(Behind, dynamics.Shift / 2));
        _breadth = Math.Clamp(_breadth * (1 + (2 * behind > archive.Optima.Count ? -BreadthRate : BreadthRate)), Narrowest, Broadest);
    }

    /// <summary>The next duty, and the optimum that it concerns unless it is discovery.</summary>
    public Duty Next(out Searcher? optimum)
    {
        optimum = archive.Best();
        double best = optimum?.Value ?? Score.Failed;
        if (setup.Timing.IsDrifting && optimum is { IsBusy: false } && shares.AllowsFollowing(dynamics.Shift))
        {
            return Duty.Following;
        }

        if (shares.AllowsContest && setup.Uses(Mechanism.Contests) && (optimum = Contender(best)) is not null)
        {
            return Duty.Contest;
        }

        if (shares.AllowsUpkeep && (optimum = MostNeglected() ?? BestUntested(best)) is not null)
        {
            return Duty.Upkeep;
        }

        optimum = !setup.Timing.IsDrifting && shares.Allows(Duty.Polish, MostPolish) ? ToPolish(best) : null;
        return optimum is null ? Duty.Discovery : Duty.Polish;
    }

    /// <summary>Optimism: the optimum that might reach highest, while that would beat the best by enough.</summary>
    private Searcher? Contender(double best)
    {
        (Searcher? contender, double highest) = (null, best + (shares.ContestThreshold * dynamics.Loss));
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum.Potential > highest && !optimum.IsBusy && (!dynamics.IsCurrent(optimum) || IsUndecided(optimum)))
            {
                (contender, highest) = (optimum, optimum.Potential);
            }
        }

        return contender;
    }

    private bool IsUndecided(Searcher optimum)
    {
        Climber climber = optimum.Climber;
        if (climber.Stage is ClimbStage.Finished or ClimbStage.Retesting || climber.NoisyTop.IsSettled)
        {
            return false;
        }

        if (!optimum.IsSettled || climber.Estimate.IsTravelling)
        {
            return true;
        }

        return setup.Timing.HasNeverChanged
            ? climber.Stage == ClimbStage.Modelling || climber.Estimate.Radius > StillWithin
            : !climber.HasArrived && climber.Estimate.Radius > DecidedWithin;
    }

    private static bool NeedsUpkeep(Searcher optimum) => !optimum.IsBusy && (!optimum.IsSettled || optimum.Phase != Phase.Climbing);

    /// <summary>The optimum whose place is least certain. Low ones count for less, and the one in hand for more.</summary>
    private Searcher? MostNeglected()
    {
        (double top, double sum, int count, bool needed) = (Score.Failed, 0, 0, false);
        foreach (Searcher optimum in archive.Optima)
        {
            needed |= NeedsUpkeep(optimum);
            if (Score.IsFeasible(optimum.Value))
            {
                (top, sum, count) = (double.MaxNative(top, optimum.Value), sum + optimum.Value, count + 1);
            }
        }

        if (!needed)
        {
            return null;
        }

        (Searcher? neglected, double most, double wideGap) = (null, -1, _breadth * (top - (sum / count)));
        foreach (Searcher optimum in archive.Optima)
        {
            if (NeedsUpkeep(optimum))
            {
                double gap = Score.IsFeasible(optimum.Value) && wideGap > 0 ? (top - optimum.Value) / wideGap : 0;
                bool inHand = optimum == _lastKept && dynamics.IsCurrent(optimum);
                double weight = !inHand ? 1 : optimum.HasRipples ? RippledInHand : InHand;
                double need = dynamics.Uncertainty(optimum) * weight / (1 + (gap * gap));
                (neglected, most) = need > most ? (optimum, need) : (neglected, most);
            }
        }

        return _lastKept = neglected;
    }

    private Searcher? BestUntested(double top)
    {
        Searcher? best = null;
        foreach (Searcher optimum in archive.Optima)
        {
            // The one that is being followed has a share of its own.
            bool isFollowed = setup.Timing.IsDrifting && optimum.Value == top;
            if (optimum is { Track.IsListed: false, IsBusy: false, Climber.Stage: not ClimbStage.Finished } && !isFollowed
                && optimum.Value > (best?.Value ?? Score.Failed))
            {
                best = optimum;
            }
        }

        return best is not null && (best.MayReach(top) || shares.AllowsLesserTest) ? best : null;
    }

    /// <summary>
    /// Of those that may tie with the best, the one with most to gain; now and then one of the others. Null if none is due.
    /// </summary>
    private Searcher? ToPolish(double best)
    {
        // A listed optimum is not tested anew in every environment.
        bool isBetweenChanges = !setup.Timing.HasNeverChanged && shares.Elapsed < LongCalm * setup.Dimension;
        (Searcher? tie, Searcher? other, Searcher? stalest) = (null, null, null);
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum is not { IsSettled: true, IsBusy: false, Climber.Stage: not ClimbStage.Finished } || !dynamics.IsCurrent(optimum)
                || (optimum.Climber.Stage == ClimbStage.Retesting && isBetweenChanges))
            {
                continue;
            }

            stalest = optimum.LastClimbed < (stalest?.LastClimbed ?? long.MaxValue) ? optimum : stalest;
            if (optimum.MayReach(best) && optimum.Gain > NoGain * optimum.Climber.Climbed)
            {
                tie = optimum.Gain > (tie?.Gain ?? 0) ? optimum : tie;
            }
            else
            {
                other = optimum.Spent < (other?.Spent ?? long.MaxValue) ? optimum : other;
            }
        }

        // The last digits matter only once the function has stood still for long. Under noise, polishing is the only way to see.
        bool noisy = setup.Noise.IsNoisy;
        double patience = Math.Min(1, FirstPatience + (shares.Elapsed / ((noisy ? NoisyCalm : LongCalm) * setup.Dimension)));
        double share = MostPolish * (tie is not null || noisy ? patience : LesserPolish * patience);
        Searcher? next = tie is null || other?.Spent < LesserEffort * tie.Spent ? other : tie;

        // Noise hides a slow drift. Once the function has changed, an optimum that has waited for a window may have moved.
        bool isOverdue = noisy && !setup.Timing.HasNeverChanged && _polishTurns % TurnsPerOverdue == 0
            && setup.Timing.Now - stalest?.LastClimbed > setup.Timing.Window;
        next = isOverdue ? stalest : next;
        if (next is not null && shares.Allows(Duty.Polish, share))
        {
            _polishTurns++;
            if (isOverdue)
            {
                next.Climber.NoisyTop.Loosen();
            }

            return next;
        }

        return tie is null ? Deepen(best) : null;
    }

    /// <summary>
    /// The highest lesser optimum that no model vouches for may be caught in a fine ripple, just short of the best.
    /// </summary>
    private Searcher? Deepen(double best)
    {
        if (setup is not { IsSteady: true, Timing.HasNeverChanged: true } || shares.Elapsed < CalmToDeepen * setup.Dimension
            || !shares.Allows(Duty.Polish, DeepPolish) || !setup.Uses(Mechanism.Deepening))
        {
            return null;
        }

        Searcher? highest = null;
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum is { IsBusy: false, Phase: Phase.Climbing, Climber.CanDeepen: true } && !optimum.MayReach(best)
                && optimum.Value > (highest?.Value ?? Score.Failed))
            {
                highest = optimum;
            }
        }

        highest?.Climber.Deepen();
        return highest;
    }
}
