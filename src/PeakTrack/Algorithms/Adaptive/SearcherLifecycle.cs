namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Gives each searcher its next step, and draws the consequences: settled, a duplicate, a new optimum, or a dead end.
/// </summary>
internal sealed class SearcherLifecycle(Setup setup, Archive archive, Dynamics dynamics, Explorer explorer, LevelFloors floors)
{
    /// <summary>Radii. A scout has only to show that a hill is there; the scheduler decides whether it is worth more.</summary>
    private const double ScoutedWithin = 1, SettledWithin = 0.2;

    /// <summary>A broad scout is low until it has come down from its long steps, and would lose against any small hill.</summary>
    private const double BroadWithin = 0.01;

    /// <summary>A settled searcher's radius is also below these shares of its room and of its first radius.</summary>
    private const double ShareOfRoom = 0.05, ShareOfFirstRadius = 0.4;

    /// <summary>A searcher is tested against the nearest optimum whenever their distance has shrunk by this factor.</summary>
    private const double Approach = 0.6;

    /// <summary>
    /// Searchers this close are at one place. Along a curved limit a straight test is infeasible, so there it is more.
    /// </summary>
    private const double SamePlace = 0.03, SamePlaceOnLimit = 1;

    /// <summary>Where a variable hardly matters, the nearest optimum need not be the one on the same ridge.</summary>
    private const int RivalsToClear = 4;

    /// <summary>The steps after which a searcher counts as following its hill, and its potential can be believed.</summary>
    private const int StepsToFollow = 4, StepsToJudge = 3;

    /// <summary>A scout is given up after this many evaluations for each variable.</summary>
    private const int LongestScouting = 2000;

    /// <summary>
    /// In deviations of the noise: the benefit of the doubt for one reading, a clear difference, and a clear advantage.
    /// </summary>
    private const double Doubt = 2, Clear = 3, ClearLead = 4;

    /// <summary>A scout that is drowned in noise within this many deviations of the lowest sample is on the floor.</summary>
    private const double NearFloor = 5;

    /// <summary>A listed optimum is taken for a floor only by steps this long. Shorter ones may just be drowned.</summary>
    private const double FloorOfListed = 10;

    private readonly ChannelNoise _noise = setup.Noise;
    private readonly ListingRule _listing = new(setup, dynamics);

    public void Propose(Searcher searcher, Batch batch)
    {
        searcher.Engage();
        switch (searcher.Phase)
        {
            case Phase.Outdated:
                // Of two readings the worse is believed.
                for (int readings = _noise.HasOutliers ? 2 : 1; readings > 0; readings--)
                {
                    dynamics.Expect(searcher, batch.Add());
                }

                break;
            case Phase.TestingSteps:
                StepTest.Propose(searcher, setup, batch);
                break;
            case Phase.TestingHill:
                HillTest.Propose(searcher, searcher.Rival!, setup, batch);
                break;
            default:
                searcher.Climber.Propose(batch);
                break;
        }
    }

    public void Accept(Searcher searcher, Batch batch, int first, int count)
    {
        searcher.Release(count);
        if (searcher.Track is null)
        {
            explorer.StartRules.Charge(searcher.StartRule, count);
        }

        switch (searcher.Phase)
        {
            case Phase.Outdated:
                Revisit(searcher, batch, batch.Value(first) < batch.Value(first + count - 1) ? first : first + count - 1);
                break;
            case Phase.TestingSteps:
                StepTest.Accept(searcher, setup.Metric, batch, first, count, margin: Clear * _noise.UpperBound);
                break;
            case Phase.TestingHill:
                Separate(searcher, searcher.Rival!, batch.Values.Slice(first, count));
                break;
            case Phase.Climbing when searcher.Climber.Accept(batch, first, count, searcher.Room):
                JudgeStep(searcher);
                break;
            case Phase.Climbing:
                searcher.KeepPotential();
                break;
        }

        if (searcher is { Phase: Phase.Climbing, Track: { } track })
        {
            NoteNoiseRadius(searcher.Climber, track);
            archive.Tracks.Show(searcher, _listing.Holds(searcher, track) && !floors.Withholds(searcher, track));
        }
    }

    private void NoteNoiseRadius(Climber climber, Track track)
    {
        if (!_noise.IsNoisy)
        {
            track.NoiseRadius = 0;
        }
        else if (climber.NoisyTop.IsSettled)
        {
            track.NoiseRadius = climber.Estimate.Radius;
        }
    }

    /// <summary>After a change, one evaluation tells roughly what an optimum is worth now.</summary>
    private void Revisit(Searcher optimum, Batch batch, int index)
    {
        // Steps shorter than those that showed its top above the noise would see nothing.
        double radius = Math.Max(dynamics.Uncertainty(optimum), optimum.Track!.NoiseRadius);
        optimum.Climber.Restart(batch, index, radius, optimum.Track.IsListed);
        archive.Nearest(optimum, out double room);

        // A point that a moving limit has overrun is as promising as its objective says.
        double potential = batch.Objective(index) + dynamics.PlausibleGain(optimum.Track) + (Doubt * _noise.Deviation);
        optimum.Begin(dynamics.Environment, room, potential);
    }

    private void JudgeStep(Searcher searcher)
    {
        Climber climber = searcher.Climber;
        if (searcher is { Track.AnchorEnvironment: not null, HasStrayed: true })
        {
            archive.Tracks.StartNewTrack(searcher);
        }

        Searcher? nearest = archive.Nearest(searcher, out double room);
        searcher.NoteStep(room, setup.Timing.Now);
        double within = Math.Min(ShareOfRoom * room, ShareOfFirstRadius * searcher.FirstRadius);
        within = Math.Min(within, climber.IsBroad ? BroadWithin : searcher.Track is null ? ScoutedWithin : SettledWithin);
        bool close = climber.HasArrived || climber.NoisyTop.IsSettled
            || (!climber.Estimate.IsTravelling && climber.Estimate.Radius < within);

        // A lesser keeper seldom gets the steps for its test later, so a scout under drift goes on until it can be listed.
        close &= searcher.Track is not null || !_listing.MayStillSlide(climber);
        if (climber.Steps >= StepsToFollow || close)
        {
            searcher.Track?.Follow(dynamics.Environment, setup.Timing.Now);
        }

        if (IsDeadEnd(searcher))
        {
            explorer.StartRules.NoteFruitless(searcher);
            archive.Retire(searcher);
        }
        else if (Score.IsFeasible(climber.Value))
        {
            Advance(searcher, nearest, close);
        }
    }

    private bool IsDeadEnd(Searcher searcher)
    {
        Climber climber = searcher.Climber;
        bool isScout = searcher.Track is null;
        if (isScout && searcher.Spent > LongestScouting * setup.Dimension)
        {
            return true;
        }

        if (!Score.IsFeasible(climber.Value))
        {
            return climber.HasArrived || climber.NoisyTop.IsFloor || (climber.IsOnPlateau && !setup.IsSteady);
        }

        bool seesNoTop = climber.NoisyTop.IsFloor
            && (searcher.Track is not { IsListed: true } || climber.Estimate.Radius > FloorOfListed);
        bool drownsOnFloor = isScout && archive.Optima.Count > 0 && climber.NoisyTop.IsReached
            && climber.Value < explorer.Lowest + (NearFloor * _noise.Deviation);
        bool onFloor = drownsOnFloor || seesNoTop || (climber.IsOnPlateau && climber.Value <= explorer.Lowest);
        return onFloor
            || (isScout && archive.IsFull && climber.Steps >= StepsToJudge && searcher.Potential < archive.Worst().Value);
    }

    private void Advance(Searcher searcher, Searcher? nearest, bool close)
    {
        bool arrives = close && !searcher.IsSettled;
        if (arrives)
        {
            searcher.Settle(testsSteps: setup.CoarseSteps.Count > 0);
            if (searcher.Track is not null && setup.IsSteady)
            {
                archive.Tracks.Associate(searcher);
            }
        }

        bool nears = searcher.Room < Approach * searcher.Cleared && (searcher.IsSettled || !searcher.Climber.IsBroad);
        bool unproven = searcher.Track is not { IsListed: true } || nearest is { HasRipples: true };
        if (nearest is not null && nearest.Phase != Phase.Outdated
            && (searcher.Room < Resolution(searcher, nearest) || (searcher.IsSettled && AreOneSetting(searcher, nearest))))
        {
            Merge(searcher, nearest, toBeat: nearest.Value);
        }
        else if (nearest is not null && (nears || (arrives && unproven)))
        {
            searcher.BeginHillTest(nearest);
        }
        else if (searcher.Track is null && (searcher.IsSettled || IsAheadOfAll(searcher)))
        {
            Admit(searcher);
        }
    }

    /// <summary>The distance below which two searchers cannot be told apart. Under noise it is that of their samples.</summary>
    private double Resolution(Searcher a, Searcher b)
    {
        if (!setup.IsSteady && a.IsSettled && b.IsSettled)
        {
            return Math.Min(a.Climber.Estimate.Radius, b.Climber.Estimate.Radius);
        }

        return setup.HasConstraints ? SamePlaceOnLimit : SamePlace;
    }

    /// <summary>Where they stand within the cell of a whole number or a name means nothing.</summary>
    private bool AreOneSetting(Searcher a, Searcher b)
    {
        if (setup.Continuous.Length == setup.Dimension)
        {
            return false;
        }

        bool shareCells = setup.Metric.Steps.All(whole =>
            Math.Floor(a.Point[whole.Coordinate] / whole.Step) == Math.Floor(b.Point[whole.Coordinate] / whole.Step));
        return shareCells && setup.Continuous.All(j => Math.Abs(setup.Metric.Gap(j, a.Point[j], b.Point[j])) < SamePlace);
    }

    /// <summary>A scout that beats every optimum is no mere duplicate, and is too valuable to wait for its turn.</summary>
    private bool IsAheadOfAll(Searcher scout)
    {
        if (scout.Climber.Steps < StepsToJudge || archive.Optima.Count == 0)
        {
            // The first scout stays one while it can settle soon, since until then there is nothing else to do.
            return scout.Climber.Steps >= StepsToJudge && (dynamics.Environment > 0 || _noise.IsNoisy);
        }

        return archive.Best() is { } best && (setup.IsSteady || Score.IsFeasible(best.Value))
            && scout.Climber.Assured - (ClearLead * DeviationOf(scout)) > best.Value;
    }

    /// <summary>The noise of its value, with what a noisy limit adds by letting it stand too far out.</summary>
    private double DeviationOf(Searcher searcher) =>
        _noise.HasNoisyConstraints ? searcher.Climber.NoisyTop.Deviation : _noise.Deviation;

    private void Separate(Searcher searcher, Searcher rival, ReadOnlySpan<double> values)
    {
        if (rival.Phase == Phase.Retired)
        {
            searcher.LoseRival();
            return;
        }

        searcher.EndHillTest();
        double toBeat = rival.Phase != Phase.Outdated ? rival.Value : searcher.IsSettled ? values[0] : double.PositiveInfinity;
        if (HillTest.ShareAHill(searcher, values, _noise.UpperBound)
            && !IsTopBeside(rival, searcher) && !IsTopBeside(searcher, rival))
        {
            Merge(searcher, rival, toBeat);
        }
        else if (searcher is { Track: null, IsSettled: true })
        {
            if (searcher.RivalsCleared < RivalsToClear && archive.Nearest(searcher, out _, beyond: rival) is { } next)
            {
                searcher.BeginHillTest(next);
            }
            else
            {
                Admit(searcher);
            }
        }
    }

    /// <summary>A tested top does not lie on the slope of a higher point, whatever the few samples between them suggest.</summary>
    private bool IsTopBeside(Searcher top, Searcher other)
    {
        bool tested = top.Climber.IsProven
            || (top is { IsSettled: true, Track.IsListed: true } && !other.HasRipples && setup.Reliability.IsHigh);
        return tested && setup.IsSteady && top is { Phase: Phase.Climbing, HasRipples: false }
            && other.Phase != Phase.Outdated && !top.MayReach(other.Value);
    }

    private void Merge(Searcher searcher, Searcher rival, double toBeat)
    {
        // Under noise a keeper may be over a limit for a moment, which is no reason to give up all that it has learned.
        double margin = (Clear * Math.Max(DeviationOf(searcher), DeviationOf(rival))) + rival.Climber.Tie;
        bool wins = searcher.Climber.Assured - margin > toBeat && (setup.IsSteady || Score.IsFeasible(toBeat) || searcher.IsSettled);
        explorer.StartRules.NoteFruitless(searcher);
        archive.Merge(wins ? searcher : rival, wins ? rival : searcher);
    }

    private void Admit(Searcher scout)
    {
        int beaten = archive.Optima.Count(optimum => optimum.Value <= scout.Potential);
        explorer.StartRules.Reward(scout.StartRule, (beaten + 1.0) / (archive.Optima.Count + 1));
        archive.Admit(scout);
        if (scout is { IsSettled: true, Phase: not Phase.Retired } && setup.IsSteady)
        {
            archive.Tracks.Associate(scout);
        }
    }
}
