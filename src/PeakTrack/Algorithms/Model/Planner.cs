namespace PeakTrack.Algorithms.Model;

/// <summary>Chooses points from the model: to keep up with a hill, or to probe for a better one.</summary>
internal sealed class Planner(Axes axes, Belief belief, History history, Hills hills, OptimizerContext context, Mechanism without)
{
    /// <summary>For how many evaluations a gain is expected to pay, when searching and when live.</summary>
    private const double SearchHorizon = 100;
    private const double LiveHorizon = 15;

    /// <summary>The deviations by which a point keeps inside each constraint when live. A search may go one outside.</summary>
    private const double SafeMargin = 3;

    /// <summary>A probe lies at least this many lengths from the best top, and hopes for this many deviations.</summary>
    private const double Away = 0.7;
    private const double Hope = 2;

    /// <summary>Live, the share of a random point's loss that is spent on probes in the long run, and what is added at first.</summary>
    private const double ProbeShare = 0.03;
    private const double YoungShare = 0.4;
    private const double Youth = 12;
    private const double ProbeHorizon = 30;

    private const double NewShare = 0.5;
    private const double LiveNewShare = 0;
    private const double NewHope = 3;
    private const double Boost = 1;
    private const double CostFloor = 0.2;
    private const int Mode = 0;
    private const int SearchCycle = 5;
    private const int SearchProbes = 2;
    private const int SearchRivals = 1;

    private readonly Candidates _points = new(axes, belief, history, isCautious: context.Live);
    private readonly Knowledge _knowledge = new(axes, belief, history);
    private readonly RandomSource _random = context.Random;
    private double[]? _destination;
    private double _credit;
    private long _turn, _arrival;

    private double Margin => context.Live ? SafeMargin : -1;

    private Forecast Forecast => _points.Forecast;

    public double[] Next(double[] present, bool polishes)
    {
        _turn++;
        _credit += ProbeShare + (YoungShare * Youth * axes.Count / ((Youth * axes.Count) + _turn));
        if (_destination is null && without != Mechanism.Probes)
        {
            _destination = context.Live ? AffordableProbe(present) : ScheduledProbe(polishes);
            _arrival = _turn + (2 * StepsBetween(present, _destination ?? present));
        }

        if (_destination is not { } destination)
        {
            return StepsBetween(present, hills.Best.Top) > 1 ? Towards(present, hills.Best.Top) : Refine(hills.Best, present);
        }

        bool arrives = StepsBetween(present, destination) <= 1;
        _destination = arrives || _turn >= _arrival ? null : destination;
        return arrives && MayVisit(destination, present) ? destination : Towards(present, destination);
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
        (_turn, _arrival) = (checkpoint.Keep(_turn), checkpoint.Keep(_arrival));
    }

    private long StepsBetween(double[] from, double[] to) => context.MaxStep is { } step && from.Length > 0
        ? (long)Math.Min(1e6, Math.Ceiling(from.Select((value, j) => Math.Abs(Axes.Gap(value, to[j]))).Max() / step * (1 - 1e-9)))
        : 1;

    private void Begin(double[] present)
    {
        _points.Clear();
        (_points.Tether, _points.Reach) = (context.MaxStep is null || present.Length == 0 ? null : present, context.MaxStep ?? 0);
    }

    /// <summary>What a point loses against a height, in the function's own unit divided by the warp's knee.</summary>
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
        double distance = Math.Max(0.01, Axes.Distance(best, hill.Top, belief.Lengths));
        _points.AddAround(best, 14, 0.2 * distance, distance, _random);
        return Choose();

        double[] Choose()
        {
            _points.Judge(Margin, withVariance: true);
            _knowledge.Relate(_points);
            return _points.Point(_points.Best(i => (horizon * _knowledge.Gain(_points, i)) - Loss(_knowledge.Height, Forecast.Mean(i))).Index);
        }
    }

    private double[]? ScheduledProbe(bool polishes)
    {
        long phase = _turn % SearchCycle;
        if (context.MaxStep is { } step && _random.Uniform() > step / 50)
        {
            // The way to a probe and back is paid in evaluations.
            return null;
        }

        if ((phase < 2 * SearchProbes && phase % 2 == 0) || (polishes && hills.Best.IsListed))
        {
            return Probe(seeksNewHills: polishes ? hills.Best.IsListed : _random.Uniform() < NewShare).Point;
        }

        if (phase < 2 * SearchRivals && hills.All.Count > 1)
        {
            Hill? rival = _turn / SearchCycle % 2 == 0 ? hills.All.Skip(1).FirstOrDefault(hill => !hill.IsListed && hill.IsAdmissible) : null;
            return Refine(rival ?? hills.All.Skip(1).MaxBy(hill => hill.Height + (Hope * hill.Deviation))!, []);
        }

        return null;
    }

    /// <summary>A probe, if it is expected to pay or if the allowance covers its loss.</summary>
    private double[]? AffordableProbe(double[] present)
    {
        if (_turn % 2 == 1 || Probe(seeksNewHills: _random.Uniform() < LiveNewShare) is not ({ } point, var mean, var deviation))
        {
            return null;
        }

        double height = hills.Best.Height, loss = Loss(height, mean);
        double usual = Math.Max(Loss(height, belief.Objective.Background), Math.Sqrt(belief.Objective.Variance));
        loss += 2 * (StepsBetween(present, point) - 1) * Math.Max(loss, usual / 2);
        if (ProbeHorizon * Knowledge.Excess(height - mean, deviation) < loss && _credit < loss / usual)
        {
            return null;
        }

        _credit = Math.Clamp(_credit - (loss / usual), -1, 10);
        return point;
    }

    /// <summary>The point away from the best top with the highest confidence bound.</summary>
    private (double[]? Point, double Mean, double Deviation) Probe(bool seeksNewHills)
    {
        double[] top = hills.Best.Top;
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
            (int best, double score) = _points.Best(i => IsAway(i) ? Promise(i) : Candidates.Inadmissible);
            double[] point = _points.Point(best);
            if (round == 2)
            {
                return (score > Candidates.Inadmissible ? point : null, Forecast.Mean(best), Forecast.Deviation(best));
            }

            _points.Clear();
            _points.Add(point);
            _points.AddAround(point, 15, 0.05, 0.5, _random);
        }

        double Promise(int i)
        {
            double mean = Forecast.Mean(i), deviation = Forecast.Deviation(i), height = hills.Best.Height;
            if (seeksNewHills)
            {
                return mean + (NewHope * deviation);
            }

            deviation *= Boost * deviation / Math.Sqrt(Forecast.Variance(i) + belief.Objective.NoiseVariance);
            double gain = Knowledge.Excess(height - mean, deviation);
            return Mode == 0 ? mean + (Hope * Forecast.Deviation(i)) : Mode == 1 ? gain : gain / (Math.Max(0, Loss(height, mean)) + (CostFloor * Math.Sqrt(belief.Objective.Variance)));
        }

        // A smooth function has lengths beyond the box.
        bool IsAway(int i) => hills.All.Where((hill, rank) => rank == 0 || (seeksNewHills && (hill.IsListed || hill.Summit is not null)))
            .All(hill => _points.DistanceTo(i, hill.Top) > Away * Math.Min(1, 25 * Math.Sqrt(axes.Count) / belief.Lengths.Min()));
    }

    /// <summary>The admissible point within a step that is nearest to a destination.</summary>
    private double[] Towards(double[] present, double[] destination)
    {
        double[] way = [.. present.Select((value, j) => Axes.Gap(value, destination[j]))];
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
