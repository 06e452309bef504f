namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Trips to other hills and to unknown ground. Their account is kept in shares of what a random point loses. With a start to
/// protect, only what tuning has gained pays into it.
/// </summary>
internal sealed class FarProbes(
    Axes axes, Belief belief, History history, Hills hills, Incumbent incumbent, Reach reach, Candidates points, Route route,
    RandomSource random)
{
    /// <summary>For how many readings a discovery is expected to pay, which without a start is reason enough to go.</summary>
    private const double Horizon = 12;

    /// <summary>The lengths from the incumbent at which a probe is far in calm times.</summary>
    private const double FarAway = 2;

    // Times are calm after this many readings without a jump.
    private const int LeastCalm = 40;
    private const int CalmPerVariable = 10;

    // The most income in the long run, and what a run without a start adds at first. The addition halves after this many readings
    // for each variable.
    private const double LastingIncome = 0.016;
    private const double FirstIncome = 0.4;
    private const double Youth = 3.5;

    /// <summary>The share of the gain that is income.</summary>
    private const double GainShare = 0.1;

    // The credit is bounded, so that probes do not come in a burst. Without a start they do not pause for long either.
    private const double MostCredit = 10;
    private const double ForgivenDebt = 0.7;

    /// <summary>The deviations by which a far point may be worse than expected.</summary>
    private const double Pessimism = 3;

    /// <summary>
    /// From a start, each step into the unknown goes at most this many times as far out as the one before, so that a trip can end
    /// before a steep wall costs much more than the credit.
    /// </summary>
    private const double StrideGrowth = 2;

    /// <summary>By how much each reading without a signal widens the search for one, in percent of the range.</summary>
    private const double GropingSpeed = 0.25;

    private readonly ConfidenceBound _bound = new(axes, belief, hills, points, random);
    private double[]? _destination;
    private double _credit, _stride;
    private long _turn, _arrival, _trips;

    /// <summary>The next point of a trip, if one is under way or can be afforded.</summary>
    /// <param name="present">Where the machine stands.</param>
    /// <param name="mostLoss">What the operator lets one trial lose, in warped values.</param>
    /// <param name="margin">See <see cref="Candidates.Judge"/>.</param>
    public double[]? Next(double[] present, double mostLoss, double margin)
    {
        double usual = belief.UsualLoss(incumbent.Point), youth = Youth * axes.Count;
        double income = incumbent.HasStart
            ? Math.Min(LastingIncome, GainShare * incumbent.Gain / incumbent.Scale / usual)
            : LastingIncome + (FirstIncome * youth / (youth + _turn));
        _credit = Math.Min(_credit + income, MostCredit);
        if (++_turn % 2 == 0 && _destination is null && (_credit > 0 || !incumbent.HasStart))
        {
            _destination = Affordable(present, usual, mostLoss, margin);
            (_arrival, _stride) = (_turn + (2 * Steps(present, _destination ?? incumbent.Point)), 1);
        }

        if (_destination is not { } destination || (incumbent.HasStart && _credit < 0))
        {
            Abandon();
            return null;
        }

        _stride *= StrideGrowth;
        double strides = StridesTo(destination) / _stride;
        double[] stage = strides <= 1 ? destination : axes.Along(incumbent.Point, destination, 1 / strides);
        double[] next = route.Length(present, stage) <= 1 ? stage : route.Towards(present, stage, margin);
        bool arrives = next == destination;
        bool mayGo = Compare(next, margin).Worst <= mostLoss;
        _destination = arrives || _turn >= _arrival || !mayGo ? null : destination;
        return mayGo ? next : null;
    }

    /// <summary>
    /// Without any signal: the step to the emptiest ground within a slowly growing distance, if there is a safe one.
    /// </summary>
    public double[]? Grope(double[] present, double margin)
    {
        const int Tries = 24;
        double[] within = new double[axes.Count], way = new double[axes.Count];
        Array.Fill(within, Math.Min(GropingSpeed * history.Count, Geometry.BoxSize));
        route.Begin(present);
        points.Boxes.Insert(0, (incumbent.Point, within));
        points.Add(incumbent.Point);
        while (points.Count < Tries)
        {
            random.FillDirection(way);
            points.Add(present.Length > 0 ? present : incumbent.Point, within[0], way);
        }

        points.Judge(margin, withVariance: false);
        int best = points.Best(i => Room(points.Point(i))).Index;
        return points.IsAdmissible(best) ? points.Point(best) : null;

        double Room(double[] point) => history.Samples.Min(sample => axes.Metric.Distance(sample.Point, point));
    }

    public void Abandon() => _destination = null;

    /// <param name="loss">What a point of a trip has lost, in warped values.</param>
    public void Pay(double loss) => _credit = Math.Max(
        _credit - Math.Max(loss / belief.UsualLoss(incumbent.Point), -1), incumbent.HasStart ? -MostCredit : -ForgivenDebt);

    public void Transfer(Checkpoint checkpoint)
    {
        (_destination, _credit, _stride) =
            (checkpoint.KeepOptional(_destination), checkpoint.Keep(_credit), checkpoint.Keep(_stride));
        (_turn, _arrival, _trips) = (checkpoint.Keep(_turn), checkpoint.Keep(_arrival), checkpoint.Keep(_trips));
    }

    /// <summary>How many times the reach a point lies from the incumbent; 0 if there is no harm in leaping to it.</summary>
    private double StridesTo(double[] point) => incumbent.HasStart && !reach.IsMeasured(point, belief)
        ? axes.Way(incumbent.Point, point).Zip(reach.Sizes, (gap, size) => Math.Abs(gap) / size).Max()
        : 0;

    private long Steps(double[] present, double[] point) =>
        Math.Max(route.StepsBetween(present, point),
            (long)Math.Ceiling(Elementary.Log(Math.Max(1, StridesTo(point))) / Elementary.Log(StrideGrowth)));

    private double[]? Affordable(double[] present, double usual, double mostLoss, double margin)
    {
        // The best hill may stay while another grows, and the model would stay sure. So in calm times only every third probe
        // is its choice; one goes to another hill, and one far away.
        int calm = Math.Min(Math.Max(LeastCalm, CalmPerVariable * axes.Count), History.Kept);
        long kind = history.Samples.Count >= calm && history.Samples[^calm].Epoch == belief.Frame.Epoch ? _trips % 3 : 0;
        Hill? rival = kind == 1 ? Overdue(usual, margin) : null;
        double[]? point =
            rival?.Top ?? _bound.Highest(_bound.AnyHope(), [incumbent.Point], kind > 0 ? FarAway : ConfidenceBound.Away, margin);
        (double loss, double deviation, double worst) = Compare(point ?? incumbent.Point, margin);
        if (point is null || !(worst <= mostLoss))
        {
            _trips++;
            return null;
        }

        // The way there and back is paid too, and with a start so is the risk.
        double cost = loss + (2 * (Steps(present, point) - 1) * Math.Max(loss, usual / 2));
        bool isAffordable = incumbent.HasStart
            ? cost + deviation <= _credit * usual
            : cost <= Math.Max(_credit * usual, Horizon * KnowledgeGradient.Excess(loss, deviation));
        if (!isAffordable)
        {
            return null;
        }

        _trips++;
        rival?.Visited = _turn;
        return point;
    }

    /// <summary>
    /// What a point loses against the incumbent: as expected, its deviation, and at worst, which is NaN if it is unsafe.
    /// </summary>
    private (double Loss, double Deviation, double Worst) Compare(double[] point, double margin)
    {
        points.Begin([incumbent.Point, point]);
        points.Compare(margin);
        (double loss, double deviation) = (-points.Gain(1), points.GainDeviation(1));
        return (loss, deviation, points.IsAdmissible(1) ? loss + (Pessimism * deviation) : double.NaN);
    }

    /// <summary>The other hill that could have caught up most easily since it was last looked at.</summary>
    private Hill? Overdue(double usual, double margin) => (
        from hill in hills.All.Skip(1)
        let against = Compare(hill.Top, margin)
        where !double.IsNaN(against.Worst)
        orderby (_turn - hill.Visited) / (Math.Max(0, against.Loss) + (0.1 * usual)) descending
        select hill).FirstOrDefault();
}
