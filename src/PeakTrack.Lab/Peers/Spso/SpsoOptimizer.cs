using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of SPSO and SPSO-Q.</summary>
internal sealed class SpsoOptimizer : PeerOptimizer
{
    private readonly Spso _options;
    private readonly Swarm _swarm;
    private readonly RadiusSpeciation _species;

    public SpsoOptimizer(Spso options, OptimizerContext context)
        : base(context)
    {
        _options = options;
        _swarm = new Swarm(options.Population, Dimension, Random);
        _species = new RadiusSpeciation(options, _swarm);
    }

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        _swarm.ScatterAll(SwarmMoves.FreshSpeed, Random);
        yield return _swarm.Positions(Trials);
        _swarm.Accept(Trials);
        _swarm.Adopt(guesses);
        foreach (int particle in _swarm.PlacesOf(guesses))
        {
            _species.NoteGuess(particle);
        }
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            _species.Form();
            NoteSettledSeeds();
            while (Probe(_swarm, _swarm.Leader) is { } probe)
            {
                yield return probe;
            }

            for (int i = 0; i < _swarm.Count; i++)
            {
                if (!ReplaceIfSurplus(i))
                {
                    _swarm.Follow(i, _species.SeedOf[i], SwarmMoves.Constricted);
                }
            }

            yield return _swarm.Positions(Trials);
            _swarm.Accept(Trials);
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _species.ForgetDuplicates();
        if (_options.Variant == SpsoVariant.Original)
        {
            yield return _swarm.Bests(Trials);
            _swarm.RevalueBests(Trials);
            yield break;
        }

        // The species are those of the iteration that the change cut short.
        for (int i = 0; i < _swarm.Count; i++)
        {
            if (!ReplaceIfSurplus(i))
            {
                int seed = _species.SeedOf[i];
                _swarm.JumpIntoBall(i, _swarm.Best(seed), i == seed ? 0 : _options.CloudRadius, Random);
            }
        }

        yield return _swarm.Positions(Trials);
        _swarm.ForgetBests();
        _swarm.Accept(Trials);
    }

    protected override void ReportCandidates(OptimaReport report) => _swarm.ReportCandidates(report);

    private bool ReplaceIfSurplus(int i)
    {
        bool surplus = _species.SeedOf[i] == RadiusSpeciation.Surplus;
        if (surplus)
        {
            _swarm.Scatter(i, SwarmMoves.FreshSpeed, Random);
        }

        return surplus;
    }

    private void NoteSettledSeeds()
    {
        Settled.Renew();
        foreach (int seed in _species.Seeds)
        {
            Settled.Offer(_swarm.Best(seed), _swarm.BestValues[seed], _species.HasGathered(seed));
        }
    }
}
