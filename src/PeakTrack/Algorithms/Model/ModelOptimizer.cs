namespace PeakTrack.Algorithms.Model;

/// <summary>One run of <see cref="PeakTrack.Model"/>.</summary>
internal sealed partial class ModelOptimizer : SequentialOptimizer
{
    /// <summary>The first steps about a live machine's start, in percent of the range.</summary>
    private const double FirstStep = 1.5;

    /// <summary>The points before the model chooses: just enough for a slope and a bend in each variable.</summary>
    private const double OpeningPerVariable = 2;

    /// <summary>On a still function, after this many evaluations without news, the model is consulted ever more seldom.</summary>
    private const int Patience = 150;

    private readonly OptimizerContext _context;
    private readonly Mechanism _without;
    private readonly Axes _axes;
    private readonly Belief _belief;
    private readonly History _history;
    private readonly Hills _hills;
    private readonly Watch _watch;
    private readonly Planner _planner;
    private readonly Polisher _polisher;
    private readonly Proposals _proposals = new();
    private readonly Forecast _forecast;
    private readonly Matrix _point;
    private long _latestNews;

    /// <summary>A value that beat the best top but was not believed, and so is measured again.</summary>
    private Sample? _windfall;
    private bool _wasPolishing;

    public ModelOptimizer(Mechanism without, OptimizerContext context)
    {
        (_context, _without, _axes) = (context, without, new(context.Coordinates));
        _history = new(_axes);
        _belief = new(_axes, context.Constraints, context.Live, without);
        _hills = new(_axes, _belief, _history, context);
        _belief.Paths = _hills.AssignPaths;
        _watch = new(_history, detects: !context.Informed && without != Mechanism.Jumps, context.Live);
        _planner = new(_axes, _belief, _history, _hills, context, without);
        _polisher = new(_axes, _belief, _history, _hills, context);
        (_forecast, _point) = (new(context.Dimension, _belief.Capacity), new(context.Dimension, 1));
    }

    private bool Polishes => _watch.IsStill && _context.MaxStep is null && _without != Mechanism.Polish;

    /// <summary>
    /// Whether the next measurement is a mere look around, which the model takes in only if it is the best so far.
    /// </summary>
    private bool Idles => Polishes && _history.Count - _latestNews is var quiet
        && _history.Count % Math.Min(1 + (quiet / Patience), 64) != 0;

    public override void Propose(Span<double> point, Batch pending)
    {
        Advance(_context.Clock.Now);
        double[] chosen = Choose(Present.ToArray(), pending);
        _proposals.Add(chosen);
        chosen.CopyTo(point);
    }

    public override void TakeObservations(Batch observations)
    {
        // Of a long table, only the latest rows and the best earlier ones could stay in the model anyway.
        const int LatestRows = 1000, BestRows = 200;
        int early = Math.Max(0, observations.Count - LatestRows);
        if (early > 0)
        {
            foreach (int row in Enumerable.Range(0, early).OrderByDescending(observations.Value).Take(BestRows).Order())
            {
                Take(SampleOf(observations, row));
            }
        }

        for (int row = early; row < observations.Count; row++)
        {
            Take(SampleOf(observations, row));
        }
    }

    public override void NoticeChange()
    {
        Sample? suspect = _watch.Suspect;
        _watch.Jump();
        Reframe();
        if (suspect is not null)
        {
            Admit(suspect);
        }
    }

    public override void Report(OptimaReport report)
    {
        bool stands = Polishes && _context.Clock.Now <= _belief.Frame.StillUntil;
        foreach (Hill hill in _hills.All.Where(hill => hill.IsAdmissible))
        {
            report.AddCandidate(hill.Top);
            if (stands && hill is { IsListed: true, Summit: { } summit })
            {
                report.AddOptimum(summit.Point, summit.Merit, hill.Key);
            }
            else if (hill.IsListed && TryPredict(hill.Top, out double mean, out double deviation))
            {
                report.AddPredictedOptimum(hill.Top, mean, deviation, hill.Key);
            }
        }

        if (stands)
        {
            // A better value that is still being checked stands as the best measurement.
            if (_hills.All.Select(hill => hill.Summit).MaxBy(summit => summit?.Merit) is { } best
                && !(_watch.Suspect?.Merit > best.Merit))
            {
                report.SetBest(best.Point, best.Merit);
            }
        }
        else if (_hills.All is [{ IsAdmissible: true } best, ..] && TryPredict(best.Top, out double mean, out double deviation))
        {
            report.SetPredictedBest(best.Top, mean, deviation);
        }
    }

    public override bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation)
    {
        Process process = _belief.Objective;
        _point.SetColumn(0, point);
        process.Predict(_point, 1, _context.Clock.Now, _forecast, withVariance: true);
        (mean, deviation) =
            (process.Warp.Undo(_forecast.Mean(0)), process.Warp.Slope(_forecast.Mean(0)) * _forecast.Deviation(0));
        return _belief.Samples.Count > 2 && double.IsFinite(mean + deviation);
    }

    public override void Save(BinaryWriter writer)
    {
        _context.Random.Save(writer);
        Transfer(new(writer));
    }

    public override void Load(BinaryReader reader)
    {
        _context.Random.Load(reader);
        Transfer(new(reader));
    }

    private void Transfer(Checkpoint checkpoint)
    {
        (_latestNews, _wasPolishing) = (checkpoint.Keep(_latestNews), checkpoint.Keep(_wasPolishing));
        _windfall = checkpoint.Keep(_windfall);
        _belief.Transfer(checkpoint);
        _history.Transfer(checkpoint);
        _hills.Transfer(checkpoint);
        _watch.Transfer(checkpoint);
        _planner.Transfer(checkpoint);
        _polisher.Transfer(checkpoint);
        _proposals.Transfer(checkpoint);
    }

    private double[] Choose(double[] present, Batch pending)
    {
        if (Open(present, pending.Count) is { } opening)
        {
            return opening;
        }

        if (_watch.Request(point => _planner.MayVisit(point, present), pending) is { } repeat)
        {
            return repeat;
        }

        if (_windfall is { Point: var again } && !Proposals.IsOut(again, pending))
        {
            if (_planner.MayVisit(again, present))
            {
                return again;
            }

            _windfall = null;
        }

        if (Idles)
        {
            return RandomPoint();
        }

        if (Polishes && _polisher.Next(pending) is { } step)
        {
            return step;
        }

        for (int i = Math.Max(0, pending.Count - Belief.MostPending); i < pending.Count; i++)
        {
            foreach (Process process in _context.Live ? _belief.Processes.AsSpan(0, 1) : _belief.Processes)
            {
                process.Expect(pending.Point(i), _belief.Now);
            }
        }

        double[] next = _planner.Next(present, pending, Polishes);
        Array.ForEach(_belief.Processes, process => process.ForgetPending());
        return next;
    }

    /// <summary>
    /// The points before there is a model: spread over the box, or in small steps where a wrong one would do harm.
    /// </summary>
    private double[]? Open(double[] present, int pending)
    {
        if (_hills.All.Count > 0 && _history.Count + pending >= 2 + (OpeningPerVariable * _axes.Count))
        {
            return null;
        }

        Sample? start = _history.Samples.MaxBy(sample => sample.Merit);
        double[] centre = start is not null && Score.IsFeasible(start.Merit) ? start.Point : _history.Count == 0 ? present : [];
        if (_context.Live && _context.Constraints > 0 && centre.Length > 0)
        {
            return _axes.Snap([.. centre.Select((x, j) => _axes.Move(j, x, _context.Random.Uniform(-FirstStep, FirstStep)))]);
        }

        if (_history.Count + pending == 0)
        {
            return _axes.Snap([.. Enumerable.Repeat(BoxSize / 2, _axes.Count)]);
        }

        // The farthest of a few fills the gaps, without the craving for corners that the farthest of many has.
        return Enumerable.Range(0, 4).Select(_ => RandomPoint())
            .MaxBy(point =>
                _history.Samples.TakeLast(64)
                    .Select(sample => _axes.Metric.Distance(point, sample.Point)).DefaultIfEmpty().Min());
    }

    private double[] RandomPoint()
    {
        double[] point = new double[_axes.Count];
        _context.Random.FillUniform(point, 0, BoxSize);
        return _axes.Snap(point);
    }
}
