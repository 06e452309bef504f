namespace PeakTrack.Algorithms.Model;

/// <summary>Chooses a search's points from the model: to keep up with a hill, or to probe for a better one.</summary>
internal sealed class Planner
{
    /// <summary>For how many evaluations a gain near a top is expected to pay.</summary>
    private const double Horizon = 500;

    /// <summary>A search may go one deviation outside a constraint.</summary>
    private const double Margin = -1;

    /// <summary>The deviations that the search for new hills hopes for.</summary>
    private const double NewHope = 3;

    private readonly Axes _axes;
    private readonly Belief _belief;
    private readonly Hills _hills;
    private readonly OptimizerContext _context;
    private readonly Candidates _points;
    private readonly KnowledgeGradient _knowledge;
    private readonly ConfidenceBound _bound;
    private readonly bool _probes;
    private double[]? _destination;
    private long _turn, _arrival;

    public Planner(Axes axes, Belief belief, History history, Hills hills, OptimizerContext context, bool probes)
    {
        (_axes, _belief, _hills, _context, _probes) = (axes, belief, hills, context, probes);
        (_points, _knowledge) = (new(axes, belief, history), new(axes, belief, history));
        (Route, _bound) = (new(axes, _points, context), new(axes, belief, hills, _points, context.Random));
    }

    public Route Route { get; }

    public double[] Next(double[] present, Batch pending, bool polishes)
    {
        _turn++;
        if (_destination is null && _probes)
        {
            _destination = ScheduledProbe(polishes);
            _arrival = _turn + (2 * Route.StepsBetween(present, _destination ?? present));
        }

        if (_destination is not { } destination)
        {
            double[] next = Route.Length(present, _hills.Best.Top) > 1
                ? Route.Towards(present, _hills.Best.Top, Margin)
                : Refine(_hills.Best, present);
            return Crowds(next, pending) ? Probe(seeksNewHills: true) ?? next : next;
        }

        bool arrives = Route.Length(present, destination) <= 1;
        _destination = arrives || _turn >= _arrival ? null : destination;
        return arrives ? destination : Route.Towards(present, destination, Margin);
    }

    /// <summary>
    /// Counts a row of data as a turn, so that a run that is started for each trial does not always take the first.
    /// </summary>
    public void SkipTurn() => _turn++;

    public void Transfer(Checkpoint checkpoint) =>
        (_destination, _turn, _arrival) =
            (checkpoint.KeepOptional(_destination), checkpoint.Keep(_turn), checkpoint.Keep(_arrival));

    /// <summary>Whether the search is about to ask much the same question twice.</summary>
    private bool Crowds(double[] point, Batch pending) => !Route.IsLimited
        && Enumerable.Range(0, pending.Count).Any(i => _axes.Distance(point, pending.Point(i), _belief.Lengths) < 0.02);

    /// <summary>The point near a top that tells the most about it, for what it costs.</summary>
    private double[] Refine(Hill hill, double[] present)
    {
        _knowledge.Centre(hill.Top);
        Route.Begin(present);
        _points.Add(hill.Top);
        _points.AddAround(hill.Top, 31, 0.02, 0.8, _context.Random);
        double[] best = Choose();
        _points.Clear();
        _points.Add(best);
        _points.Add(present.Length > 0 ? present : best);
        double distance = Math.Max(0.01, _axes.Distance(best, hill.Top, _belief.Lengths));
        _points.AddAround(best, 14, 0.2 * distance, distance, _context.Random);
        return Choose();

        double[] Choose()
        {
            _points.Judge(Margin, withVariance: true);
            _knowledge.Relate(_points);
            return _points.Point(_points.Best(i => (Horizon * _knowledge.Gain(_points, i)) - Loss(i)).Index);
        }

        double Loss(int i) => _belief.Objective.Warp.Gap(_knowledge.Height, _points.Prediction.Mean(i));
    }

    /// <summary>Of four turns, a search gives two to probes, one to another hill, and one, with null, to the best.</summary>
    private double[]? ScheduledProbe(bool polishes)
    {
        // The way to a probe and back is paid in evaluations, so short steps make probes rarer.
        if (_context.MaxSteps is { } steps && _context.Random.Uniform() > steps.Min() / (Geometry.BoxSize / 2))
        {
            return null;
        }

        bool isSettled = polishes && _hills.Best.IsListed;
        if (_turn % 2 == 0 || isSettled)
        {
            return Probe(seeksNewHills: polishes ? isSettled : _context.Random.Index(2) == 0);
        }

        if (_turn % 4 == 3 || _hills.All.Count == 1)
        {
            return null;
        }

        IEnumerable<Hill> rivals = _hills.All.Skip(1);
        Hill? unsure = _turn % 8 == 1 ? rivals.FirstOrDefault(hill => !hill.IsListed && hill.IsAdmissible) : null;
        return Refine(unsure ?? rivals.MaxBy(hill => hill.Height + (ConfidenceBound.Hope * hill.Deviation))!, []);
    }

    private double[]? Probe(bool seeksNewHills)
    {
        double[][] shunned = [.. _hills.All
            .Where((hill, rank) => rank == 0 || (seeksNewHills && (hill.IsListed || hill.Summit is not null)))
            .Select(hill => hill.Top)];
        return _bound.Highest(seeksNewHills ? NewHope : _bound.AnyHope(), shunned, ConfidenceBound.Away, Margin);
    }
}
