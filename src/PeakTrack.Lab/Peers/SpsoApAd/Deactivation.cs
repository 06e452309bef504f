namespace PeakTrack.Lab.Peers;

/// <summary>Rests each tracker but the best once it is small enough, and asks for more only when all have come that far.</summary>
internal sealed class Deactivation(SpsoApAd options, int dimension)
{
    private const double Tightening = 0.1;

    private readonly double _lowest = options.FinalRest * Math.Sqrt(dimension);
    private double _highest = options.FirstRest * options.Shift, _beta = 1;
    private int _previousTrackers;

    /// <summary>a, the size at which a tracker rests.</summary>
    public double Limit { get; private set; } = options.FirstRest * options.Shift;

    public void Reset(double shift) => (Limit, _beta) = (_highest = options.FirstRest * shift, 1);

    /// <summary>Decides which of the species, listed best first, are active in this iteration.</summary>
    public void Apply(List<Species> all)
    {
        int trackers = 0;
        foreach (Species species in all)
        {
            trackers += species.IsTracker ? 1 : 0;
        }

        Limit = trackers > _previousTrackers ? _highest : Limit;
        _previousTrackers = trackers;

        bool isBest = true, allSmall = trackers > 0;
        foreach (Species species in all)
        {
            if (species.IsTracker)
            {
                species.IsActive = isBest || species.Size > Limit;
                (isBest, allSmall) = (false, allSmall && species.Size <= Limit);
            }
        }

        if (allSmall && Limit > _lowest)
        {
            _beta *= Tightening;
            Limit = _lowest + ((_highest - _lowest) * _beta);
        }
    }
}
