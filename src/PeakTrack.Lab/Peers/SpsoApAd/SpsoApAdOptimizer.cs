using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The main loop of SPSO_AP_AD.</summary>
internal sealed class SpsoApAdOptimizer : PeerOptimizer
{
    /// <summary>The population has converged when no species is larger than this share of the spacing of peaks.</summary>
    private const double ConvergedShare = 0.3;

    private readonly SpsoApAd _options;
    private readonly int _firstSpecies;
    private readonly Swarm _swarm;
    private readonly NearestSpeciation _population;
    private readonly Deactivation _deactivation;
    private readonly ShiftAnchors _anchors;
    private readonly Group _newcomers = [];
    private double _shift, _exclusionRadius;

    public SpsoApAdOptimizer(SpsoApAd options, OptimizerContext context)
        : base(context)
    {
        (_options, _shift) = (options, options.Shift);
        _firstSpecies = (options.Population + options.SpeciesSize - 1) / options.SpeciesSize;
        _exclusionRadius = Exclusion.Radius(_firstSpecies, Dimension);
        _swarm = new Swarm(Math.Max(_firstSpecies, options.MaxSpecies) * options.SpeciesSize, Dimension, Random);
        _population = new NearestSpeciation(_swarm, options.SpeciesSize);
        _deactivation = new Deactivation(options, Dimension);
        _anchors = new ShiftAnchors(_swarm);
    }

    private List<Species> Species => _population.Species;

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        yield return Scatter(_population.Grow(_firstSpecies * _options.SpeciesSize));
        _swarm.Accept(_newcomers.Span, Trials);
        for (int g = 0; g < Math.Min(guesses.Count, _newcomers.Count); g++)
        {
            _swarm.Place(_newcomers[g], guesses.Point(g), guesses.Value(g));
        }
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            _population.Form(_shift);
            _population.Exclude(_exclusionRadius);
            NoteSettledSeeds();
            while (Probe(_swarm, Species[0].Seed) is { } probe)
            {
                yield return probe;
            }

            _deactivation.Apply(Species);
            _exclusionRadius = Exclusion.Radius(Species.Count, Dimension);
            bool converged = HasConverged(), full = Species.Count >= _options.MaxSpecies;
            if (converged && full)
            {
                yield return Scatter(Species[^1].Members.Span);
                _swarm.Accept(_newcomers.Span, Trials);
                Species[^1].IsActive = true;
            }

            foreach (Species species in Species)
            {
                if (species.IsActive)
                {
                    // The seed goes first, so that the others follow what it finds.
                    yield return Fly(species.Members.Span[..1], species.Seed);
                    _swarm.Accept(species.Seed, Trials.Value(0));
                    yield return Fly(species.Members.Span[1..], species.Seed);
                    _swarm.Accept(species.Members.Span[1..], Trials);
                }
            }

            if (converged && !full)
            {
                yield return Scatter(_population.Grow(_options.SpeciesSize));
                _swarm.Accept(_newcomers.Span, Trials);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _population.Form(_shift);
        _shift = _anchors.Measure(Species) ?? _shift;
        _deactivation.Reset(_shift);
        foreach (Species tracker in Species.Where(species => species.IsTracker))
        {
            foreach (int i in tracker.Members)
            {
                _swarm.JumpOntoSphere(i, _swarm.Best(tracker.Seed), i == tracker.Seed ? 0 : _shift, Random);
            }
        }

        yield return _swarm.Positions(_population.Living.Span, Trials);
        _swarm.ForgetBests();
        _swarm.Accept(_population.Living.Span, Trials);
    }

    protected override void ReportCandidates(OptimaReport report) => _swarm.ReportCandidates(_population.Living.Span, report);

    private Batch Scatter(ReadOnlySpan<int> particles)
    {
        _newcomers.Clear();
        foreach (int i in particles)
        {
            _swarm.Reinitialize(i);
            _anchors.Forget(i);
            _newcomers.Add(i);
        }

        return _swarm.Positions(particles, Trials);
    }

    private Batch Fly(ReadOnlySpan<int> particles, int seed)
    {
        foreach (int i in particles)
        {
            _swarm.Follow(i, seed, SwarmMoves.Constricted);
        }

        return _swarm.Positions(particles, Trials);
    }

    private bool HasConverged()
    {
        double largest = 0;
        foreach (Species species in Species)
        {
            largest = Math.Max(largest, species.Size);
        }

        return largest <= ConvergedShare * Exclusion.Spacing(Species.Count, Dimension);
    }

    /// <summary>A species that rests will never gather more closely, so it counts as it is.</summary>
    private void NoteSettledSeeds()
    {
        Settled.Renew();
        foreach (Species species in Species)
        {
            bool small = species.Size <= Math.Max(_deactivation.Limit, Settling.SettledWithin);
            Settled.Offer(_swarm.Best(species.Seed), _swarm.BestValues[species.Seed], small);
        }
    }
}
