namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The main loop of the adaptive algorithm. docs/adaptive.md explains the whole.</summary>
internal sealed class AdaptiveOptimizer : Optimizer
{
    /// <summary>A guess is taken to be this close to its optimum; the climber soon corrects that.</summary>
    private const double GuessRadius = 2;

    private readonly int _width;
    private readonly NoiseLevel _noise;
    private readonly Dynamics _dynamics;
    private readonly Archive _archive;
    private readonly Prospector _prospector;
    private readonly Referee _referee;
    private readonly Shares _shares;
    private readonly Scheduler _scheduler;
    private readonly Sentinel _sentinel;
    private readonly Hearsay _hearsay;
    private readonly Batch _batch;

    /// <summary>Whose points the batch holds; those without a searcher are the prospector's samples.</summary>
    private readonly List<(Searcher? Searcher, int First, int Count)> _parts = [];

    public AdaptiveOptimizer(PeakTrack.Adaptive options, OptimizerContext context)
    {
        _width = context.BatchWidth;
        Setup setup = new(options, context);
        _noise = setup.Noise;
        _dynamics = new Dynamics(setup);
        _archive = new Archive(setup, options.MaxOptima, _dynamics, OptimaChanged);
        _prospector = new Prospector(setup, _archive, _dynamics);
        _referee = new Referee(setup, _archive, _dynamics, _prospector);
        _shares = new Shares(context.Dimension);
        _scheduler = new Scheduler(setup, _archive, _dynamics, _shares);
        _sentinel = new Sentinel(setup, context.Informed, _archive, _dynamics);
        _hearsay = new Hearsay(context.Dimension, _archive);
        _batch = new Batch(context.Dimension);
    }

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        foreach (int i in Enumerable.Range(0, guesses.Count).OrderByDescending(guesses.Value))
        {
            _archive.Launch(Lead.Remote, guesses.Point(i), guesses.Value(i), GuessRadius);
        }

        return [];
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            bool probing = FillBatch();
            yield return _batch;
            if (_sentinel.SeesChange(_batch, probing))
            {
                yield return Batch.ChangeDetected;
            }

            HandOutValues();
            _sentinel.ChooseWitness(_batch);
        }
    }

    public override IEnumerable<Batch> React()
    {
        _parts.ForEach(part => part.Searcher?.IsBusy = false);
        _sentinel.EndEnvironment();
        _scheduler.EndEnvironment();
        _shares.EndEnvironment();
        _prospector.EndEnvironment();
        _dynamics.Change(_archive.Optima);
        foreach (Searcher scout in _archive.Scouts)
        {
            scout.CarryOn(_dynamics.Environment);
        }

        return [];
    }

    public override void TakeObservations(Batch observations) => _hearsay.Add(observations);

    public override void Report(OptimaReport report)
    {
        foreach (Searcher optimum in _archive.Optima)
        {
            report.AddCandidate(optimum.Point);
            if (optimum.Track is { IsConfirmed: true } track && !IsStale(optimum, track))
            {
                report.AddOptimum(optimum.Point, optimum.Value, track.Key);
            }
        }

        if (_noise.IsNoisy && (_archive.Best() ?? _archive.Scouts.FirstOrDefault()) is { } best)
        {
            report.SetBest(best.Point, best.Value);
        }
    }

    /// <summary>An optimum that may have moved away is shown only for the short while that finding it again should take.</summary>
    private bool IsStale(Searcher optimum, Track track) => _dynamics.Uncertainty(optimum) > 0.5
        && _dynamics.Environment - track.LastFollowed > (_shares.Elapsed <= 500 * optimum.Point.Length ? 1 : 0);

    /// <summary>Gathers work for a whole number of rounds of the workers, and returns whether the last point is a probe.</summary>
    private bool FillBatch()
    {
        _batch.Clear();
        _parts.Clear();
        _hearsay.SendScouts();
        bool urgent = _sentinel.IsUrgent;
        while (_batch.Count + (urgent ? 1 : 0) < _width)
        {
            Duty duty = _scheduler.Next(out Searcher? optimum);
            Add(duty, duty == Duty.Discovery ? _prospector.NextScout() : optimum, _prospector.Missing);
        }

        bool probing = urgent || _sentinel.IsDue(_batch.Count);
        if ((_batch.Count + (probing ? 1 : 0)) % _width is var over and > 0)
        {
            Add(Duty.Discovery, null, _width - over);
        }

        if (probing)
        {
            _sentinel.Propose(_batch);
        }

        return probing;
    }

    private void Add(Duty duty, Searcher? searcher, int samples)
    {
        int first = _batch.Count;
        if (searcher is null)
        {
            _prospector.Propose(_batch, samples);
        }
        else
        {
            _referee.Propose(searcher, _batch);
            searcher.IsBusy = true;
        }

        _parts.Add((searcher, first, _batch.Count - first));
        _shares.Charge(duty, _batch.Count - first);
    }

    private void HandOutValues()
    {
        foreach ((Searcher? searcher, int first, int count) in _parts)
        {
            if (searcher is null)
            {
                _prospector.Accept(_batch, first, count);
            }
            else if (!searcher.IsRetired)
            {
                searcher.IsBusy = false;
                _referee.Accept(searcher, _batch, first, count);
            }
        }
    }
}
