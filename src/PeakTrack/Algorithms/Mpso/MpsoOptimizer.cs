using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>Fig. 6, the main loop of MPSO. docs/mpso.md lists where the paper had to be interpreted.</summary>
internal sealed class MpsoOptimizer : Optimizer
{
    private readonly PeakTrack.Mpso _options;
    private readonly Motion _motion;
    private readonly RandomSource _random;
    private readonly Swarm _swarm;
    private readonly RingSpeciation _species;
    private readonly LocalSearch _localSearch;
    private readonly OptimaMemory _memory;
    private readonly ChangeDetector _detector;
    private readonly Batch _batch;
    private readonly LineProfile? _profile;

    public MpsoOptimizer(PeakTrack.Mpso options, OptimizerContext context)
    {
        (_options, _random) = (options, context.Random);
        _motion = new Motion(options.Inertia, options.Cognitive, options.Social, options.MaxSpeed);
        _swarm = new Swarm(options.Population, context.Dimension, _random);
        _species = new RingSpeciation(options, _swarm);
        _localSearch = new LocalSearch(options, _swarm, _random);
        _memory = new OptimaMemory(options.MemorySize);
        _detector = new ChangeDetector(context);
        _batch = new Batch(context.Dimension);
        _profile = context.Dimension == 1 ? new LineProfile(wraps: context.Coordinates[0].Kind == VariableKind.Angle) : null;
    }

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        for (int i = 0; i < _swarm.Count; i++)
        {
            _swarm.Launch(i, _options.FreshSpeed);
        }

        yield return _swarm.Positions(_batch);
        _swarm.Accept(_batch);
        _swarm.Adopt(guesses);
        _profile?.Add(_batch);
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            _species.Form();
            RememberConvergedSpecies();

            for (int moves = _localSearch.Choose(_species.Full); moves > 0; moves--)
            {
                yield return _localSearch.Propose(_batch);
                _localSearch.Accept(_batch);
                _profile?.Add(_batch);
            }

            _swarm.FlyAll(_species.Guides, _motion); // Eqs. 1 and 2
            yield return _swarm.Positions(_batch);
            _swarm.Accept(_batch);
            _profile?.Add(_batch);

            _species.ElectSeeds();
            if (_memory.Count > 0)
            {
                _memory.ReviewNext(_swarm);
                DissolveSpeciesOnRememberedOptima();
            }

            int leader = _swarm.Leader;
            while (_detector.Probe(_swarm.Best(leader), _swarm.BestValues[leader]) is { } probe)
            {
                yield return probe;
            }
        }
    }

    public override IEnumerable<Batch> React()
    {
        _detector.Reset();
        _localSearch.Reset();

        yield return _swarm.Bests(_batch);
        _profile?.Restart(_swarm, _species.Seeds);
        _profile?.Add(_batch);
        for (int i = 0; i < _swarm.Count; i++)
        {
            _swarm.Place(i, _batch.Point(i), _batch.Value(i));
            Nudge(_swarm.Velocity(i));
        }

        _species.ElectSeeds();
        _species.Form();
        yield return _memory.Points(_batch);
        _memory.Retrieve(_batch, _swarm, _species.Seeds);
        _species.ElectSeeds();
    }

    public override void Report(OptimaReport report)
    {
        void Offer(ReadOnlySpan<double> point, double value)
        {
            if (_profile is null || !_profile.Refutes(point[0], value, _detector.SeesNoise))
            {
                report.AddOptimum(point, value);
            }
        }

        foreach (MemoryEntry entry in _memory.Entries)
        {
            report.AddCandidate(entry.Point);
            if (!entry.IsOnASlope)
            {
                Offer(entry.Point, entry.Value);
            }
        }

        foreach (FullSpecies species in _species.Full)
        {
            if (species.IsSettled || Settling.HasGathered(_swarm, species.Members, species.Seed))
            {
                Offer(_swarm.Best(species.Seed), _swarm.BestValues[species.Seed]);
            }
        }

        if (!_detector.SeesNoise)
        {
            _profile?.Report(_swarm, _species.Seeds, report);
        }

        _swarm.ReportCandidates(report);
        _detector.Report(report);
    }

    private void RememberConvergedSpecies()
    {
        for (int s = _species.Full.Count - 1; s >= 0; s--)
        {
            FullSpecies species = _species.Full[s];
            species.Diversity = _swarm.PositionRadius(species.Members); // Eq. 3
            species.IsSettled = Settling.IsSettled(species.IsSettled, species.Diversity);
            if (species.Diversity < _options.ConvergenceRadius)
            {
                _memory.Add(_swarm.Best(species.Seed), _swarm.BestValues[species.Seed]);
                _species.Dissolve(s);
            }
        }
    }

    private void DissolveSpeciesOnRememberedOptima()
    {
        for (int s = _species.Full.Count - 1; s >= 0; s--)
        {
            if (_memory.HasEntryNear(_swarm.Best(_species.Full[s].Seed), _options.SpeciesRadius))
            {
                _species.Dissolve(s);
            }
        }
    }

    private void Nudge(Span<double> velocity)
    {
        for (int j = 0; j < velocity.Length && _options.Nudge > 0; j++)
        {
            velocity[j] += _random.Uniform(-_options.Nudge, _options.Nudge);
        }
    }
}
