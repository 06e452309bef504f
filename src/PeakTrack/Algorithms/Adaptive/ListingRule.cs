namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Decides whether what a keeper stands on may be listed as an optimum.</summary>
internal sealed class ListingRule(Setup setup, Dynamics dynamics)
{
    /// <summary>A listed optimum that climbs this far on a function that has not changed was none.</summary>
    private const double Refuting = 0.5;

    /// <summary>An optimum that moves too fast to settle on is listed once it has been followed through so many changes.</summary>
    private const int ChangesToBelieve = 10;

    /// <summary>Under noise or drift, a top is shown by samples that reach this share of the way to the next one at most.</summary>
    private const double WidestProof = 0.3;

    /// <summary>Under drift, steps are as fine as they need be below this radius, or at the drift of that many evaluations.</summary>
    private const double FineRadius = 0.2, FineDrift = 25;

    public bool Holds(Searcher keeper, Track track) => track.IsListed ? StillHolds(keeper, track) : IsProved(keeper, track);

    private bool StillHolds(Searcher keeper, Track track) =>
        !setup.IsSteady || track.ListedIn != dynamics.Environment || setup.Metric.AreCloser(keeper.Point, track.ListedAt, Refuting);

    /// <summary>
    /// Short steps are no proof, so an optimum is listed when it has passed its test. Where changes leave no time for that,
    /// it may instead arrive in a second environment, or be followed through many.
    /// </summary>
    private bool IsProved(Searcher keeper, Track track)
    {
        Climber climber = keeper.Climber;
        bool isLongFollowed = track.TimesFollowed >= ChangesToBelieve;
        if (!keeper.IsSettled)
        {
            return setup.IsSteady && !setup.HasConstraints && isLongFollowed;
        }

        if ((!setup.IsSteady && climber.Reach > WidestProof * keeper.Room) || (MayStillSlide(climber) && !isLongFollowed))
        {
            return false;
        }

        bool again = track.AnchorEnvironment is not null && track.RefutedIn != dynamics.Environment
            && (setup.IsSteady || StandsOutUnderDrift(climber));
        return climber.IsProven || (again && (climber.HasArrived || !setup.HasConstraints));
    }

    /// <summary>
    /// Samples also fall away from the floor of a valley. On a top they would have shrunk until the drift or the noise matters.
    /// </summary>
    public bool MayStillSlide(Climber climber) => setup.Timing.IsDrifting && climber.Estimate.Radius >= FineRadius
        && climber.Spread > FineDrift * Math.Max(setup.Timing.Rate, setup.Noise.Deviation);

    /// <summary>Under drift a lesser keeper has too few steps in a window for the test. Fine steps above the noise serve.</summary>
    private bool StandsOutUnderDrift(Climber climber) =>
        setup.Timing.IsDrifting && climber is { NoisyTop.Generations: 0, Estimate: { Radius: < FineRadius, IsTravelling: false } };
}
