namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Decides what the next evaluations are spent on: contests first, then upkeep, polish and discovery by their shares.
/// </summary>
internal sealed class Scheduler(Setup setup, Archive archive, Dynamics dynamics, Shares shares)
{
    /// <summary>A contest ends at this radius; the last digits are left to polishing.</summary>
    private const double DecidedWithin = 0.005;

    /// <summary>The greatest share that polishing gets, per evaluation of discovery.</summary>
    private const double MostPolish = 0.8;

    private Searcher? _lastKept;

    /// <summary>How far below the top upkeep reaches, in gaps between the top and the mean.</summary>
    private double _breadth = 2;

    /// <summary>Upkeep that falls behind narrows to the higher optima: a few kept well are worth more than all kept badly.</summary>
    public void EndEnvironment()
    {
        int behind = 0;
        foreach (Searcher optimum in archive.Optima)
        {
            behind += dynamics.Uncertainty(optimum) > Math.Max(0.5, dynamics.Shift / 2) ? 1 : 0;
        }

        _breadth = Math.Clamp(_breadth * (2 * behind > archive.Optima.Count ? 0.9 : 1.1), 0.15, 2);
    }

    /// <summary>The next duty, and the optimum that it concerns unless it is discovery.</summary>
    public Duty Next(out Searcher? optimum)
    {
        double best = archive.Best()?.Value ?? Score.Failed;
        if (shares.AllowsContest && setup.Uses(Mechanism.Contests) && (optimum = Contender(best)) is not null)
        {
            return Duty.Contest;
        }

        if (shares.AllowsUpkeep && (optimum = MostNeglected() ?? BestUnconfirmed()) is not null)
        {
            return Duty.Upkeep;
        }

        if (shares.Allows(Duty.Polish, MostPolish) && (optimum = LeastPolished(best, out double share)) is not null
            && shares.Allows(Duty.Polish, share))
        {
            return Duty.Polish;
        }

        optimum = null;
        return Duty.Discovery;
    }

    /// <summary>Optimism: the optimum that might reach highest, while that would beat the best by enough.</summary>
    private Searcher? Contender(double best)
    {
        (Searcher? contender, double highest) = (null, best + (shares.Pettiness * dynamics.Loss));
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum.Potential > highest && !optimum.IsBusy && (!dynamics.IsCurrent(optimum) || IsUndecided(optimum)))
            {
                (contender, highest) = (optimum, optimum.Potential);
            }
        }

        return contender;
    }

    private static bool IsUndecided(Searcher optimum) =>
        optimum.Climber is { HasConverged: false, NoisyTop.IsSettled: false } climber
        && (!optimum.IsSettled || climber.IsTravelling || climber.Radius > DecidedWithin);

    private bool NeedsUpkeep(Searcher optimum) =>
        !optimum.IsBusy
        && (!optimum.IsSettled || !dynamics.IsCurrent(optimum) || optimum.NeedsStepTest || optimum.Rival is not null);

    /// <summary>
    /// The optimum whose place is least certain. Low ones count for less, and the one in hand for more, so that it is
    /// finished.
    /// </summary>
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
                double need = dynamics.Uncertainty(optimum) * (!inHand ? 1 : optimum.HasRipples ? 10 : 3) / (1 + (gap * gap));
                (neglected, most) = need > most ? (optimum, need) : (neglected, most);
            }
        }

        return _lastKept = neglected;
    }

    private Searcher? BestUnconfirmed()
    {
        Searcher? best = null;
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum is { Track.IsConfirmed: false, IsBusy: false, Climber.IsFinelySettled: false }
                && optimum.Value > (best?.Value ?? Score.Failed))
            {
                best = optimum;
            }
        }

        return best;
    }

    /// <summary>Of those that may tie with the best, the one with most to gain; now and then one of the others.</summary>
    private Searcher? LeastPolished(double best, out double share)
    {
        (Searcher? tie, Searcher? other) = (null, null);
        foreach (Searcher optimum in archive.Optima)
        {
            if (optimum is not { IsSettled: true, IsBusy: false, Climber.HasConverged: false } || !dynamics.IsCurrent(optimum))
            {
                continue;
            }

            if (optimum.Value + (5 * optimum.Gain) >= best && optimum.Gain > 1e-10 * optimum.Climbed)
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
        double patience = Math.Min(1, 0.15 + (shares.Elapsed / ((noisy ? 100 : 2000) * setup.Dimension)));
        share = MostPolish * (tie is not null || noisy ? patience : patience / 4);
        return tie is null || 16 * other?.Spent < tie.Spent ? other : tie;
    }
}
