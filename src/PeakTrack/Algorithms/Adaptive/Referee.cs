namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Gives each searcher its next step, and draws the consequences: settled, a duplicate, a new optimum, or a dead end.
/// </summary>
internal sealed class Referee(Setup setup, Archive archive, Dynamics dynamics, Prospector prospector)
{
    /// <summary>Radii. A scout has only to show that a hill is there; the scheduler decides whether it is worth more.</summary>
    private const double ScoutedWithin = 1, SettledWithin = 0.2;

    /// <summary>A searcher is tested against the nearest optimum whenever their distance has shrunk by this factor.</summary>
    private const double Approach = 0.6;

    /// <summary>Where a variable hardly matters, the nearest optimum need not be the one on the same ridge.</summary>
    private const int RivalsToClear = 4;

    public void Propose(Searcher searcher, Batch batch)
    {
        if (!dynamics.IsCurrent(searcher))
        {
            dynamics.Expect(searcher, batch.Add());
        }
        else if (searcher.NeedsStepTest)
        {
            StepTest.Propose(searcher, setup.WholeSteps, batch);
        }
        else if (searcher.Rival is { } rival)
        {
            HillTest.Propose(searcher, rival, batch);
        }
        else
        {
            searcher.Climber.Propose(batch);
        }
    }

    public void Accept(Searcher searcher, Batch batch, int first, int count)
    {
        searcher.Spent += count;
        if (searcher.Track is null)
        {
            prospector.Leads.Charge(searcher.Lead, count);
        }

        if (!dynamics.IsCurrent(searcher))
        {
            Revisit(searcher, batch.Point(first), batch.Value(first));
        }
        else if (searcher.NeedsStepTest)
        {
            StepTest.Accept(searcher, batch, first, count, margin: 3 * setup.Noise.UpperBound);
        }
        else if (searcher.Rival is { } rival)
        {
            Separate(searcher, rival, batch.Values.Slice(first, count));
        }
        else
        {
            Climb(searcher, batch, first);
        }

        if (searcher.Track is { IsConfirmed: false } track && ProvesItsOptimum(searcher, track))
        {
            archive.Confirm(track);
        }
    }

    /// <summary>After a change, one evaluation tells roughly what an optimum is worth now.</summary>
    private void Revisit(Searcher optimum, ReadOnlySpan<double> point, double value)
    {
        optimum.Climber.Restart(point, value, dynamics.Uncertainty(optimum));
        archive.Nearest(optimum, out double room);
        optimum.Begin(dynamics.Environment, room);
        optimum.Potential = value + dynamics.PlausibleGain(optimum.Track!) + (2 * setup.Noise.Deviation);
    }

    private void Climb(Searcher searcher, Batch batch, int first)
    {
        Climber climber = searcher.Climber;
        climber.Accept(batch, first);

        // The top is about D/4 spreads above a well-adapted climber, and more above one that is still travelling.
        searcher.Potential = climber.Value + (climber.NoisyTop.IsReached
            ? 4 * setup.Noise.Deviation / Math.Sqrt(climber.NoisyTop.Generations)
            : (climber.IsTravelling ? 0.5 : 0.25) * (setup.Dimension + 1) * climber.Latest.Spread);

        if (searcher is { Track.AnchorEnvironment: not null, HasStrayed: true })
        {
            archive.Rename(searcher);
        }

        if (climber.Generations >= 4 || searcher.IsSettled)
        {
            searcher.Track?.Follow(dynamics.Environment);
        }

        Searcher? nearest = archive.Nearest(searcher, out double room);
        searcher.Room = room;
        double within = Math.Min(0.05 * room, 0.4 * searcher.FirstRadius);
        within = Math.Min(within, searcher.Track is null ? ScoutedWithin : SettledWithin);
        bool close = climber.HasConverged || climber.NoisyTop.IsSettled || (!climber.IsTravelling && climber.Radius < within);
        if (IsDeadEnd(searcher, close))
        {
            Dismiss(searcher);
        }
        else if (Score.IsFeasible(climber.Value))
        {
            Advance(searcher, nearest, close);
        }
    }

    private bool IsDeadEnd(Searcher searcher, bool close)
    {
        Climber climber = searcher.Climber;
        if (!Score.IsFeasible(climber.Value))
        {
            return close && climber.IsFinelySettled;
        }

        bool onFloor = climber.NoisyTop.IsFloor || (climber.IsOnPlateau && climber.Value <= prospector.Lowest);
        if (onFloor || searcher.Track is not null)
        {
            return onFloor;
        }

        return searcher.Spent > 2000 * setup.Dimension
            || (archive.IsFull && climber.Generations > 2 && searcher.Potential < archive.Worst().Value);
    }

    private void Advance(Searcher searcher, Searcher? nearest, bool close)
    {
        bool arrives = close && !searcher.IsSettled;
        searcher.IsSettled |= close;
        searcher.NeedsStepTest = arrives && setup.WholeSteps.Count > 0;
        bool unproven = searcher.Track is not { IsConfirmed: true } || nearest is { HasRipples: true };
        if (nearest is not null && (searcher.Room < Approach * searcher.Cleared || (arrives && unproven)))
        {
            (searcher.Rival, searcher.Cleared) = (nearest, searcher.Room);
        }
        else if (searcher.Track is null && (searcher.IsSettled || IsAheadOfAll(searcher)))
        {
            Admit(searcher);
        }
    }

    /// <summary>A scout that beats every optimum is no mere duplicate, and is too valuable to wait for its turn.</summary>
    private bool IsAheadOfAll(Searcher scout) => scout.Climber.Generations > 2 && (archive.Optima.Count == 0
        ? dynamics.Environment > 1
        : scout.Value - (4 * setup.Noise.Deviation) > archive.Best()?.Value);

    /// <summary>
    /// In a narrow valley a searcher can seem settled while on its way. Finer steps with time to learn a shape show it, or a
    /// second environment. One that moves too fast to settle on shows it by being followed for long.
    /// </summary>
    private static bool ProvesItsOptimum(Searcher searcher, Track track) =>
        searcher is { IsRetired: false, NeedsStepTest: false, Rival: null }
        && (track.TimesFollowed >= 10
            || (searcher.IsSettled && (track.AnchorEnvironment is not null || searcher.Climber.IsFinelySettled)));

    private void Separate(Searcher searcher, Searcher rival, ReadOnlySpan<double> values)
    {
        searcher.Rival = null;
        bool current = dynamics.IsCurrent(rival);
        if (rival.IsRetired)
        {
            (searcher.Cleared, searcher.IsSettled) = (double.PositiveInfinity, false);
        }
        else if (HillTest.ShareAHill(searcher, values, setup.Noise.UpperBound))
        {
            double toBeat = current ? rival.Value : searcher.IsSettled ? values[0] : double.PositiveInfinity;
            bool wins = searcher.Value - (3 * setup.Noise.Deviation) > toBeat;
            prospector.Leads.Fruitless += searcher.Track is null ? 1 : 0;
            archive.Merge(wins ? searcher : rival, wins ? rival : searcher);
        }
        else if (searcher is { Track: null, IsSettled: true })
        {
            searcher.Rival = ++searcher.RivalsCleared < RivalsToClear ? archive.Nearest(searcher, out _, beyond: rival) : null;
            if (searcher.Rival is null)
            {
                Admit(searcher);
            }
        }
    }

    private void Admit(Searcher scout)
    {
        int beaten = 0;
        foreach (Searcher optimum in archive.Optima)
        {
            beaten += optimum.Value <= scout.Potential ? 1 : 0;
        }

        prospector.Leads.Reward(scout.Lead, (beaten + 1.0) / (archive.Optima.Count + 1));
        archive.Admit(scout);
    }

    private void Dismiss(Searcher searcher)
    {
        prospector.Leads.Fruitless += searcher.Track is null ? 1 : 0;
        archive.Retire(searcher);
    }
}
