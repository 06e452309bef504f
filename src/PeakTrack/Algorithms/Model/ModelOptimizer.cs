namespace PeakTrack.Algorithms.Model;

/// <summary>One run of <see cref="PeakTrack.Model"/>: it judges each reading, learns from it, lists the tops and chooses a point.</summary>
internal sealed class ModelOptimizer : SequentialOptimizer
{
    /// <summary>The first steps about a live machine's start, in percent of the range.</summary>
    private const double FirstStep = 1.5;

    private readonly OptimizerContext _context;
    private readonly Axes _axes;
    private readonly Belief _belief;
    private readonly History _history;
    private readonly Hills _hills;
    private readonly ReadingJudge _judge;
    private readonly SpaceFilling _filling;
    private readonly Planner _planner;
    private readonly TrustRegion _trustRegion;
    private readonly Proposals _proposals = new();
    private readonly bool _mayPolish;

    public ModelOptimizer(Ablation<Mechanism> without, OptimizerContext context)
    {
        (_context, _axes) = (context, new(context.Coordinates));
        _history = new(_axes);
        _belief = new(_axes, context.Constraints, context.Live, without);
        _hills = new(_axes, _belief, _history, context);
        _judge = new(_axes, _belief, _history, _hills, context, without);
        _filling = new(_axes, _history, context.Random);
        _planner = new(_axes, _belief, _history, _hills, context, without);
        _trustRegion = new(_axes, _belief, _history, _hills, context);
        _mayPolish = context.MaxStep is null && without.Uses(Mechanism.Polish);
    }

    public override void Propose(Span<double> point, Batch pending)
    {
        Advance(_context.Clock.Now);
        double[] chosen = Choose(Present.ToArray(), pending);
        _proposals.Add(NextTrial, chosen);
        chosen.CopyTo(point);
    }

    public override void TakeObservations(Batch observations)
    {
        // Of a long table, only the latest rows and the best earlier ones could stay in the model anyway.
        const int LatestRows = 1000, BestRows = 200;
        int early = Math.Max(0, observations.Count - LatestRows);
        IEnumerable<int> best = Enumerable.Range(0, early).OrderByDescending(observations.Value).Take(BestRows).Order();
        foreach (int row in best.Concat(Enumerable.Range(early, observations.Count - early)))
        {
            Take(SampleOf(observations, row));
        }
    }

    public override void NoticeChange()
    {
        Sample? released = _judge.Jump();
        UpdatePolishing();
        if (released is not null)
        {
            Learn(released, doubt: 0);
        }
    }

    public override void Report(OptimaReport report)
    {
        double now = _context.Clock.Now;
        bool areMeasured = _trustRegion.IsActive && now <= _belief.Frame.StillUntil;
        _hills.Report(report, areMeasured);
        if (areMeasured)
        {
            // A better value that is still being checked stands as the best measurement.
            if (_hills.All.Select(hill => hill.Summit).MaxBy(summit => summit?.Merit) is { } best
                && !(_judge.Suspect?.Merit > best.Merit))
            {
                report.SetBest(best.Point, best.Merit);
            }
        }
        else if (_hills.All is [{ IsAdmissible: true } best, ..] && TryPredict(best.Top, out double mean, out double deviation))
        {
            report.SetPredictedBest(best.Top, mean, deviation);
        }
    }

    public override bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation) =>
        _belief.TryPredict(point, _context.Clock.Now, out mean, out deviation);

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
        _belief.Transfer(checkpoint);
        _history.Transfer(checkpoint);
        _hills.Transfer(checkpoint);
        _judge.Transfer(checkpoint);
        _planner.Transfer(checkpoint);
        _trustRegion.Transfer(checkpoint);
        _proposals.Transfer(checkpoint);
    }

    /// <summary>Moves the model's present on.</summary>
    private void Advance(double now)
    {
        const int LongPause = 30;
        double pause = now - _belief.Now;
        _belief.Now = now;
        if (_judge.IsStill && now > _belief.Frame.StillUntil)
        {
            _judge.Retest();
            UpdatePolishing();
        }

        double longPause = LongPause * _belief.Frame.Interval;
        _belief.Frame.StillUntil = now + Math.Max(longPause, _history.Count > 0 ? now - _history.Samples[0].Time : 0);
        if (pause > longPause && _hills.All.Count > 0 && _belief.Samples.Count > 0)
        {
            _belief.Fit();
            _hills.Update(_belief.Samples[^1], lists: false);
        }
    }

    private Sample SampleOf(Batch observations, int row)
    {
        double[] values = new double[1 + _context.Constraints];
        values[0] = observations.Objective(row);
        ReadOnlySpan<double> constraints = observations.Constraints(row);
        for (int c = 0; c < Math.Min(constraints.Length, _context.Constraints); c++)
        {
            values[1 + c] = double.IsNaN(constraints[c]) ? 0 : Math.Clamp(constraints[c], -1e100, 1e100);
        }

        (double[] asked, double[] point) = _proposals.Close(observations.Trial(row), _axes.Snap(observations.Point(row)));
        return new(point, values, observations.Time(row), _history.Count, _judge.Epoch) { Asked = asked };
    }

    private void Take(Sample sample)
    {
        _belief.NoteTime(sample.Time);
        Advance(_context.Clock.Now);
        _planner.Account(sample);
        (bool idles, long epoch) = (_trustRegion.Idles, _judge.Epoch);
        List<(Sample Sample, double Doubt)> admitted = _judge.Judge(sample, compares: !idles);
        UpdatePolishing();
        if (_judge.Epoch > epoch)
        {
            ChangeDetected();
        }

        if (sample.Failed)
        {
            _trustRegion.Take(sample);
        }

        foreach ((Sample each, double doubt) in admitted)
        {
            bool isMereLook = idles && _trustRegion.IsActive && each.Number == sample.Number;
            if (!isMereLook || each.Merit > (_hills.Best.Summit?.Merit ?? Score.Failed))
            {
                Learn(each, doubt);
            }
        }
    }

    private void Learn(Sample sample, double doubt)
    {
        int listed = _hills.Listed;
        _belief.Add(sample, doubt);
        _trustRegion.Take(sample);
        _hills.Update(sample, lists: !_trustRegion.IsActive);
        if (listed != _hills.Listed)
        {
            OptimaChanged();
        }
    }

    private void UpdatePolishing() => _trustRegion.Switch(on: _judge.IsStill && _mayPolish);

    private double[] Choose(double[] present, Batch pending)
    {
        if (_hills.All.Count == 0 || _history.Count + pending.Count < _filling.OpeningSize)
        {
            return Open(present, pending.Count);
        }

        if (_judge.Repeat(point => _planner.MayVisit(point, present), pending) is { } repeat)
        {
            return repeat;
        }

        if (_trustRegion.Idles)
        {
            return _filling.RandomPoint();
        }

        if (_trustRegion.IsActive && _trustRegion.Next(pending) is { } step)
        {
            return step;
        }

        for (int i = Math.Max(0, pending.Count - Belief.MostPending); i < pending.Count; i++)
        {
            foreach (GaussianProcess process in _context.Live ? _belief.Processes.AsSpan(0, 1) : _belief.Processes)
            {
                process.Expect(pending.Point(i), _belief.Now);
            }
        }

        double[] next = _planner.Next(present, pending, _trustRegion.IsActive);
        Array.ForEach(_belief.Processes, process => process.ForgetPending());
        return next;
    }

    /// <summary>
    /// The points before there is a model: spread over the box, or in small steps where a wrong one would do harm.
    /// </summary>
    private double[] Open(double[] present, int pending)
    {
        Sample? start = _history.Samples.MaxBy(sample => sample.Merit);
        double[] centre = start is not null && Score.IsFeasible(start.Merit) ? start.Point : _history.Count == 0 ? present : [];
        if (_context.Live && _context.Constraints > 0 && centre.Length > 0)
        {
            return _axes.Snap([.. centre.Select((x, j) => _axes.Move(j, x, _context.Random.Uniform(-FirstStep, FirstStep)))]);
        }

        return _filling.Next(pending);
    }
}
