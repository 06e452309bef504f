namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The main loop of the adaptive algorithm. docs/adaptive.md explains the whole.</summary>
internal sealed class AdaptiveOptimizer : Optimizer
{
    /// <summary>A guess is taken to be this close to its optimum; the climber soon corrects that.</summary>
    private const double GuessRadius = 2;

    /// <summary>
    /// In many variables it is taken to be this far off in each. Shorter steps would be caught in the first ripple.
    /// </summary>
    private const double WideGuessStep = 4;

    /// <summary>
    /// An optimum that may be this far from its last known place is shown only while it is being followed. Under noise part of
    /// the learned shift is only jitter, so it must also be the whole width of its samples.
    /// </summary>
    private const double Astray = 0.5, NoiseRadiiAstray = 2;

    /// <summary>
    /// That is: in this environment, within so many windows, or in the one before for that many evaluations a variable.
    /// </summary>
    private const int RecentWindows = 3, TimeToFindAgain = 500;

    /// <summary>A reading breaks a noisy limit only by more than this many deviations.</summary>
    private const double Forgiven = 3;

    private readonly int _width;
    private readonly Setup _setup;
    private readonly EvaluationCache _cache;
    private readonly Dynamics _dynamics;
    private readonly Archive _archive;
    private readonly Explorer _explorer;
    private readonly LevelFloors _floors;
    private readonly StandoutReading _standout;
    private readonly SearcherLifecycle _lifecycle;
    private readonly DutyShares _shares;
    private readonly Scheduler _scheduler;
    private readonly ChangeMonitor _monitor;
    private readonly ObservedStarts _observed;
    private readonly Batch _batch;

    /// <summary>Whose points the batch holds; those without a searcher are the explorer's samples.</summary>
    private readonly List<(Searcher? Searcher, int First, int Count)> _parts = [];
    private readonly List<(IErrand Errand, int First, int Count)> _errands = [];

    public AdaptiveOptimizer(PeakTrack.Adaptive options, OptimizerContext context)
    {
        _width = context.BatchWidth;
        Setup setup = _setup = new(options, context);
        _cache = new EvaluationCache(setup);
        _dynamics = new Dynamics(setup);
        _archive = new Archive(setup, options.MaxOptima, _dynamics, OptimaChanged);
        _explorer = new Explorer(setup, _archive, _dynamics);
        _floors = new LevelFloors(setup, _archive);
        _standout = new StandoutReading(setup, _archive);
        _lifecycle = new SearcherLifecycle(setup, _archive, _dynamics, _explorer, _floors);
        _shares = new DutyShares(setup);
        _scheduler = new Scheduler(setup, _archive, _dynamics, _shares);
        _monitor = new ChangeMonitor(setup, context.Informed, _archive, _dynamics);
        _observed = new ObservedStarts(setup, _archive);
        _batch = new Batch(context.Dimension);
    }

    internal override double Noise => _setup.Noise.Deviation;

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        double radius = _setup.HasManyVariables ? WideGuessStep * Math.Sqrt(_setup.Dimension) : GuessRadius;
        foreach (int i in Enumerable.Range(0, guesses.Count).OrderByDescending(guesses.Value))
        {
            _archive.Launch(StartRule.Remote, guesses.Point(i), radius);
        }

        return [];
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            bool probing = FillBatch();
            Batch unknown = _cache.Unknown(_batch, probing);
            if (unknown.Count > 0)
            {
                yield return unknown;
            }

            _cache.Complete(_batch, unknown);
            _setup.Timing.Pass(unknown.Count);
            ForgiveNoisyLimits();
            if (_monitor.SeesChange(_batch, probing))
            {
                yield return Batch.ChangeDetected;
            }

            HandOutValues();
            _monitor.ChooseReference(_batch, probing);
        }
    }

    public override IEnumerable<Batch> React()
    {
        _parts.ForEach(part => part.Searcher?.Release(0));
        _cache.Clear();
        _floors.EndEnvironment();
        _setup.Timing.EndEnvironment();
        _monitor.EndEnvironment();
        _scheduler.EndEnvironment();
        _shares.EndEnvironment();
        _explorer.EndEnvironment();
        _dynamics.Change(_archive.Optima);

        // A broad scout is too slow for a function that changes.
        _archive.Scouts.FindAll(scout => scout.Climber.IsBroad).ForEach(_archive.Retire);
        foreach (Searcher scout in _archive.Scouts)
        {
            scout.CarryOn(_dynamics.Environment, _dynamics.Shift);
        }

        return [];
    }

    public override void TakeObservations(Batch observations) => _observed.Add(observations);

    public override void Report(OptimaReport report)
    {
        foreach (Searcher optimum in _archive.Optima)
        {
            report.AddCandidate(optimum.Point);
            if (optimum.Track is { IsListed: true } track && !IsStale(optimum, track) && !IsShelf(optimum))
            {
                report.AddOptimum(optimum.Point, optimum.Value, track.Key);
            }
        }

        // Otherwise the best single evaluation is the best point, and the engine knows that.
        if ((!_setup.IsSteady || _setup.Noise.HasOutliers || _monitor.DoubtsReadings) && _archive.Leader() is { } best)
        {
            EvaluatedPoint? standout = _standout.Above(best.Value);
            report.SetBest(standout?.Point ?? best.Point, standout?.Value ?? best.Value);
        }
    }

    /// <summary>
    /// A meter that saturates or reads coarsely gives one value over much of the box. Below the best, that is no top.
    /// </summary>
    private bool IsShelf(Searcher optimum) =>
        _setup.Continuous.Length > 0 && _explorer.IsCommon(optimum.Value)
        && _archive.Optima.Exists(other =>
            other.Value > optimum.Value && _setup.Metric.HaveSameNames(other.Point, optimum.Point));

    private bool IsStale(Searcher optimum, Track track) => _dynamics.Uncertainty(optimum) > Astray
        && _dynamics.Drift(_dynamics.Environment - track.LastFollowed) > NoiseRadiiAstray * track.NoiseRadius
        && _dynamics.Environment - track.LastFollowed > (_shares.Elapsed <= TimeToFindAgain * optimum.Point.Length ? 1 : 0)
        && _setup.Timing.Now - track.FollowedAt > RecentWindows * _setup.Timing.Window;

    /// <summary>A reading within the noise of a limit does not show that a point breaks it.</summary>
    private void ForgiveNoisyLimits()
    {
        for (int i = 0; _setup.Noise.HasNoisyConstraints && i < _batch.Count; i++)
        {
            double violation = 0;
            for (int c = 0; c < _batch.Constraints(i).Length; c++)
            {
                violation += Math.Max(0, _batch.Constraints(i)[c] - (Forgiven * _setup.Noise.UpperBoundOf(1 + c)));
            }

            _batch.Values[i] = violation == 0 ? _batch.Objective(i) : Score.Of(_batch.Objective(i), violation);
        }
    }

    /// <summary>Gathers work for a whole number of rounds of the workers, and returns whether the last point is a probe.</summary>
    private bool FillBatch()
    {
        _batch.Clear();
        _parts.Clear();
        _errands.Clear();
        _observed.SendScouts();
        bool urgent = _monitor.IsUrgent;
        while (_batch.Count + (urgent ? 1 : 0) < _width)
        {
            AddWork();
        }

        bool probing = urgent || _monitor.IsDue(_batch.Count);
        if ((_batch.Count + (probing ? 1 : 0)) % _width is var over and > 0)
        {
            Add(Duty.Discovery, null, _width - over);
        }

        if (probing)
        {
            _monitor.Propose(_batch);
        }

        return probing;
    }

    private void AddWork()
    {
        if (_standout.HasWork)
        {
            Add(_standout);
            return;
        }

        Duty duty = _scheduler.Next(out Searcher? optimum);
        if (duty == Duty.Discovery && _floors.HasWork)
        {
            Add(_floors);
            return;
        }

        Add(duty, duty == Duty.Discovery ? _explorer.NextScout() : optimum, _explorer.Missing);
    }

    private void Add(IErrand errand)
    {
        int first = _batch.Count;
        errand.Propose(_batch);
        _errands.Add((errand, first, _batch.Count - first));
        _shares.Charge(Duty.Discovery, _batch.Count - first);
    }

    private void Add(Duty duty, Searcher? searcher, int samples)
    {
        int first = _batch.Count;
        if (searcher is null)
        {
            _explorer.Propose(_batch, samples);
        }
        else
        {
            _lifecycle.Propose(searcher, _batch);
        }

        _parts.Add((searcher, first, _batch.Count - first));
        _shares.Charge(duty, _batch.Count - first);
    }

    private void HandOutValues()
    {
        foreach ((IErrand errand, int first, int count) in _errands)
        {
            errand.Accept(_batch, first, count);
        }

        foreach ((Searcher? searcher, int first, int count) in _parts)
        {
            _standout.See(_batch, first, count);
            if (searcher is null)
            {
                _explorer.Accept(_batch, first, count);
            }
            else if (searcher is { IsBusy: true, Phase: not Phase.Retired })
            {
                _lifecycle.Accept(searcher, _batch, first, count);
            }
        }
    }
}
