namespace PeakTrack.Algorithms.Model;

/// <summary>Chooses points from the model: to keep up with a hill, or to probe for a better one.</summary>
internal sealed class Planner(Axes axes, Belief belief, History history, Hills hills, OptimizerContext context, Ablation<Mechanism> without)
{
    // For how many evaluations a gain is expected to pay: near a top when searching and when live, and for a live probe.
    private const double SearchHorizon = 500;
    private const double LiveHorizon = 40;
    private const double ProbeHorizon = 8;

    /// <summary>The deviations by which a point keeps inside each constraint when live. A search may go one outside.</summary>
    private const double SafeMargin = 3;

    /// <summary>A probe lies at least this many lengths from the best top, or it would only measure that top's flank.</summary>
    private const double Away = 1;
    private const double FarAway = 2;

    // Times are calm after this many evaluations without a jump.
    private const int LeastCalm = 40;
    private const int CalmPerVariable = 10;

    // The deviations that a probe hopes for, which vary by half so that probes do too; and those in the search for new hills.
    private const double Hope = 1.9;
    private const double NewHope = 3;

    // Live, the allowance for probes, as a share of what a random point loses: in the long run, and what is added at first.
    // The addition halves after this many evaluations for each variable.
    private const double ProbeShare = 0.016;
    private const double YoungShare = 0.4;
    private const double Youth = 3.5;

    // The allowance is bounded, so that probes neither pause for long nor come in a burst.
    private const double MostDebt = 0.7;
    private const double MostCredit = 10;

    private readonly Candidates _points = new(axes, belief, history, isCautious: context.Live);
    private readonly KnowledgeGradient _knowledge = new(axes, belief, history);
    private readonly RandomSource _random = context.Random;
    private double[]? _destination, _probe;
    private double _credit, _promised;
    private long _turn, _arrival, _probes;

    private double Margin => context.Live ? SafeMargin : -1;

    /// <summary>What a random point loses.</summary>
    private double UsualLoss =>
        Math.Max(Loss(hills.Best.Height, belief.Objective.Background(belief.Now)), Math.Sqrt(belief.Objective.Variance));

    private Prediction Prediction => _points.Prediction;

    public double[] Next(double[] present, Batch pending, bool polishes)
    {
        _turn++;
        _credit += ProbeShare + (YoungShare * Youth * axes.Count / ((Youth * axes.Count) + _turn));
        if (_destination is null && without.Uses(Mechanism.Probes))
        {
            _destination = context.Live ? AffordableProbe(present) : ScheduledProbe(polishes);
            _arrival = _turn + (2 * StepsBetween(present, _destination ?? present));
        }

        if (_destination is not { } destination)
        {
            double[] next = StepsBetween(present, hills.Best.Top) > 1
                ? Towards(present, hills.Best.Top)
                : Refine(hills.Best, present);
            return Crowds(next, pending) ? Probe(seeksNewHills: true, Away).Point ?? next : next;
        }

        bool arrives = StepsBetween(present, destination) <= 1;
        _destination = arrives || _turn >= _arrival ? null : destination;
        return arrives && MayVisit(destination, present) ? destination : Towards(present, destination);
    }

    /// <summary>Charges the allowance with what a probe has really lost, rather than with what was expected.</summary>
    public void Account(Sample sample)
    {
        if (sample.Answers(_probe))
        {
            double extra = sample.Failed ? 1 : Loss(_promised, belief.Objective.Warp.Apply(sample.Objective)) / UsualLoss;
            (_credit, _probe) = (Math.Max(_credit - Math.Clamp(extra, -1, MostDebt), -MostDebt), null);
        }
    }

    public bool MayVisit(double[] point, double[] present)
    {
        if (StepsBetween(present, point) > 1 || !context.Live || context.Constraints == 0)
        {
            return StepsBetween(present, point) <= 1;
        }

        Begin([]);
        _points.Add(point);
        _points.Judge(Margin, withVariance: false);
        return _points.IsAdmissible(0);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (_destination, _credit) = (checkpoint.KeepOptional(_destination), checkpoint.Keep(_credit));
        (_probe, _promised) = (checkpoint.KeepOptional(_probe), checkpoint.Keep(_promised));
        (_turn, _arrival, _probes) = (checkpoint.Keep(_turn), checkpoint.Keep(_arrival), checkpoint.Keep(_probes));
    }

    private long StepsBetween(double[] from, double[] to) => context.MaxStep is { } step && from.Length > 0
        ? (long)Math.Min(1e6, Math.Ceiling(axes.Way(from, to).Max(Math.Abs) / step * (1 - 1e-9)))
        : 1;

    /// <summary>Whether a search is about to ask much the same question twice.</summary>
    private bool Crowds(double[] point, Batch pending) => !context.Live && context.MaxStep is null
        && Enumerable.Range(0, pending.Count).Any(i => axes.Distance(point, pending.Point(i), belief.Lengths) < 0.02);

    private void Begin(double[] present)
    {
        _points.Clear();
        (_points.Tether, _points.Reach) = (context.MaxStep is null || present.Length == 0 ? null : present, context.MaxStep ?? 0);
    }

    /// <summary>What a point loses against a height, without the warp's compression.</summary>
    private double Loss(double height, double mean)
    {
        Warp warp = belief.Objective.Warp;
        return (warp.Undo(height) - warp.Undo(mean)) / warp.Slope(height);
    }

    /// <summary>The point near a top that tells the most about it, for what it costs.</summary>
    private double[] Refine(Hill hill, double[] present)
    {
        double horizon = context.Live ? LiveHorizon : SearchHorizon;
        _knowledge.Centre(hill.Top);
        Begin(present);
        _points.Add(hill.Top);
        _points.AddAround(hill.Top, 31, 0.02, 0.8, _random);
        double[] best = Choose();
        _points.Clear();
        _points.Add(best);
        _points.Add(present.Length > 0 ? present : best);
        double distance = Math.Max(0.01, axes.Distance(best, hill.Top, belief.Lengths));
        _points.AddAround(best, 14, 0.2 * distance, distance, _random);
        return Choose();

        double[] Choose()
        {
            _points.Judge(Margin, withVariance: true);
            _knowledge.Relate(_points);
            return _points.Point(
                _points.Best(i => (horizon * _knowledge.Gain(_points, i)) - Loss(_knowledge.Height, Prediction.Mean(i))).Index);
        }
    }

    /// <summary>Of four turns, a search gives two to probes, one to another hill, and one, with null, to the best.</summary>
    private double[]? ScheduledProbe(bool polishes)
    {
        // The way to a probe and back is paid in evaluations, so short steps make probes rarer.
        if (context.MaxStep is { } step && _random.Uniform() > step / (Geometry.BoxSize / 2))
        {
            return null;
        }

        bool isSettled = polishes && hills.Best.IsListed;
        if (_turn % 2 == 0 || isSettled)
        {
            return Probe(seeksNewHills: polishes ? isSettled : _random.Index(2) == 0, Away).Point;
        }

        if (_turn % 4 == 3 || hills.All.Count == 1)
        {
            return null;
        }

        IEnumerable<Hill> rivals = hills.All.Skip(1);
        Hill? unsure = _turn % 8 == 1 ? rivals.FirstOrDefault(hill => !hill.IsListed && hill.IsAdmissible) : null;
        return Refine(unsure ?? rivals.MaxBy(hill => hill.Height + (Hope * hill.Deviation))!, []);
    }

    /// <summary>A probe, if it is expected to pay or if the allowance covers its loss.</summary>
    private double[]? AffordableProbe(double[] present)
    {
        if (_turn % 2 == 1)
        {
            return null;
        }

        // The best hill may stand while another grows, and the model would stay sure. So in calm times only every third probe
        // is its choice; one goes to another hill, and one far away.
        int calm = Math.Min(Math.Max(LeastCalm, CalmPerVariable * axes.Count), History.Kept);
        long kind = history.Samples.Count >= calm && history.Samples[^calm].Epoch == belief.Frame.Epoch ? _probes % 3 : 0;
        Hill? rival = kind == 1 ? Overdue() : null;
        (double[]? point, double mean, double deviation) =
            rival is null ? Probe(seeksNewHills: false, kind > 0 ? FarAway : Away) : (rival.Top, rival.Height, rival.Deviation);
        if (point is null)
        {
            _probes++;
            return null;
        }

        double height = hills.Best.Height, loss = Loss(height, mean);
        double usual = UsualLoss;
        loss += 2 * (StepsBetween(present, point) - 1) * Math.Max(loss, usual / 2);
        if (ProbeHorizon * KnowledgeGradient.Excess(height - mean, deviation) < loss && _credit < loss / usual)
        {
            return null;
        }

        _probes++;
        rival?.Visited = _turn;
        (_credit, _probe, _promised) = (Math.Clamp(_credit - (loss / usual), -MostDebt, MostCredit), point, mean);
        return point;
    }

    /// <summary>The other hill that could have caught up most easily since it was last looked at.</summary>
    private Hill? Overdue() => hills.All.Skip(1).Where(hill => hill.IsAdmissible && MayVisit(hill.Top, []))
        .MaxBy(hill => (_turn - hill.Visited) / (Loss(hills.Best.Height, hill.Height) + (0.1 * UsualLoss)));

    /// <summary>The point away from the best top with the highest confidence bound.</summary>
    private (double[]? Point, double Mean, double Deviation) Probe(bool seeksNewHills, double lengths)
    {
        double[] top = hills.Best.Top;
        Hill[] shunned =
            [.. hills.All.Where((hill, rank) => rank == 0 || (seeksNewHills && (hill.IsListed || hill.Summit is not null)))];

        double hope = seeksNewHills ? NewHope : Hope * _random.Uniform(0.5, 1.5);

        // A smooth function has lengths beyond the box.
        double away = lengths * Math.Min(1, 25 * Math.Sqrt(axes.Count) / belief.Lengths.Min());
        Begin([]);
        foreach (Hill hill in hills.All.Skip(1).Take(8))
        {
            _points.Add(hill.Top);
        }

        while (_points.Count < 48)
        {
            _points.AddRandom(_random);
            _points.AddWith(top, _random.Index(axes.Count), _random.Uniform(0, Geometry.BoxSize));
            _points.AddAround(belief.Samples[_random.Index(belief.Samples.Count)].Point, 1, 0.1, 1, _random);
            _points.AddAround(hills.All[_random.Index(hills.All.Count)].Top, 1, 0.2, 1.5, _random);
        }

        for (int round = 0; ; round++)
        {
            _points.Judge(Margin, withVariance: true);
            (int best, double score) =
                _points.Best(i => IsAway(i) ? Prediction.Mean(i) + (hope * Prediction.Deviation(i)) : Candidates.Inadmissible);
            double[] point = _points.Point(best);
            if (round == 2)
            {
                return (score > Candidates.Inadmissible ? point : null, Prediction.Mean(best), Prediction.Deviation(best));
            }

            _points.Clear();
            _points.Add(point);
            _points.AddAround(point, 15, 0.05, 0.5, _random);
        }

        bool IsAway(int i) => Array.TrueForAll(shunned, hill => _points.DistanceTo(i, hill.Top) > away);
    }

    /// <summary>The admissible point within a step that is nearest to a destination.</summary>
    private double[] Towards(double[] present, double[] destination)
    {
        double[] way = axes.Way(present, destination);
        double share = Math.Min(1, (context.MaxStep ?? Geometry.BoxSize) / (way.Max(Math.Abs) + 1e-300));
        Begin(present);
        _points.Add(present);
        _points.Add(present, share, way);
        _points.Add(present, share / 2, way);
        _points.Add(hills.Best.Top);
        _points.AddAround(present, 28, 0.02, 0.5, _random);
        _points.Judge(Margin, withVariance: false);
        return _points.Point(_points.Best(i => -_points.DistanceTo(i, destination)).Index);
    }
}
