namespace PeakTrack.Algorithms.Model;

/// <summary>
/// The setting that a live machine is held at. It moves only on evidence, and when the evidence has lapsed it goes back towards
/// its home, which is the start or where the machine has long done well.
/// </summary>
internal sealed class Incumbent(Axes axes, Belief belief, Hills hills, Candidates points, Reach reach, RandomSource random)
{
    /// <summary>
    /// The deviations by which a move must gain: while the model has no track record, and when it has a good one.
    /// </summary>
    private const double MostEvidence = 4.5;
    private const double LeastEvidence = 0.5;

    /// <summary>A move that gains widens the reach by this factor more than a probe does.</summary>
    private const double Momentum = 1.3;

    /// <summary>
    /// The deviations by which it must beat its home to stay, and the share of the way back that it goes otherwise.
    /// </summary>
    private const double StayingEvidence = 1;
    private const double ReturnShare = 0.25;

    /// <summary>With this much trust it stays in any case.</summary>
    private const double StayingTrust = 0.5;

    /// <summary>The deviations that are taken off its gain over the start.</summary>
    private const double GainEvidence = 0.5;

    /// <summary>
    /// Under new conditions, a setting is better known if its deviation is below this share of the present one's.
    /// </summary>
    private const double BetterKnown = 0.6;

    /// <summary>Stands for no evidence being enough.</summary>
    private const double Never = 1e6;

    /// <summary>The readings with a good track record in which the home catches up.</summary>
    private const double Settling = 100;

    private double[] _home = [], _restingAt = [];
    private double _gainOfMoves;

    /// <summary>Empty until the run has one.</summary>
    public double[] Point { get; set; } = [];

    /// <summary>Where the machine stood before the run; empty if there was nothing to protect.</summary>
    public double[] Start { get; private set; } = [];

    /// <summary>The readings for which it has stayed within reach of one point.</summary>
    public long Rest { get; private set; }

    /// <summary>The hill that it is on, or nearest to.</summary>
    public Hill Hill => hills.All.MinBy(hill => axes.Distance(hill.Top, Point, belief.Lengths))!;

    public bool HasStart => Start.Length > 0;

    /// <summary>Whether the limits hold at it by the margin, as of the latest <see cref="Improve"/>.</summary>
    public bool IsSafe { get; private set; } = true;

    public bool HasBeenSafe { get; private set; }

    /// <summary>
    /// By how much it surely beats the start in each reading, in the objective's unit; without a start, a random point.
    /// </summary>
    public double Gain { get; private set; }

    /// <summary>The objective's unit for each warped one, here.</summary>
    public double Scale => belief.Objective.Warp.Slope(belief.Objective.Predict(Point, belief.Now).Mean);

    /// <summary>The deviation of a reading here, in the objective's unit.</summary>
    public double Noise => Math.Sqrt(belief.Objective.NoiseVariance) * Scale;

    public void Begin(double[] start) => Point = Start = _home = _restingAt = start;

    /// <summary>Moves to the safe point whose gain has the highest lower bound, or else to the least risky.</summary>
    /// <param name="trust">See <see cref="TrackRecord.Trust"/>; null if only safety is a reason to move.</param>
    /// <param name="margin">See <see cref="Candidates.Judge"/>.</param>
    public void Improve(double? trust, double margin)
    {
        if (!HasStart)
        {
            reach.Open();
            Point = Best(evidence: 0, margin);
            Gain = belief.UsualLoss(Point) * Scale;
            return;
        }

        if (trust is { } earned)
        {
            if (earned < StayingTrust)
            {
                Return(margin);
            }

            _home = [.. axes.Way(_home, Point).Select((gap, j) => axes.Metric.Confine(j, _home[j] + (earned / Settling * gap)))];
        }

        double[] before = Point;
        Point = Best(EvidenceFor(trust), margin);
        if (!Point.SequenceEqual(before))
        {
            reach.Widen(axes.Way(before, Point), Momentum);
        }

        bool hasStayed = axes.Distance(_restingAt, Point, reach.Sizes) < 1;
        (_restingAt, Rest) = hasStayed ? (_restingAt, Rest + 1) : (Point, 0);
        Gain = trust is null ? Gain : trust.Value * GainOver(before);
    }

    /// <summary>Goes to what is right under new conditions. Ground that is known under them needs no small steps.</summary>
    /// <inheritdoc cref="Improve" path="/param"/>
    public void Adapt(double? trust, double margin)
    {
        const int Recalled = 14;
        Axes read = belief.Frame.Axes;
        double[] lengths = [1, 1, .. belief.Objective.Kernel.ConditionLengths], now = [0, 0, .. belief.Frame.Conditions];
        double evidence = !HasStart ? 0 : EvidenceFor(trust);
        points.Begin([Point, .. belief.Samples
            .OrderBy(sample => read.Distance([0, 0, .. sample.Conditions], now, lengths)).Take(Recalled)
            .Select(sample => sample.Point)]);
        points.Compare(margin);

        // Where the present setting is the unknown one, it has no claim to be kept.
        bool IsBetterKnown(int i) =>
            trust is not null && points.Prediction.Deviation(i) < BetterKnown * points.Prediction.Deviation(0);
        (int best, double score) = points.Best(i => points.Gain(i) - (IsBetterKnown(i) ? 0 : evidence * points.GainDeviation(i)));
        Point = score > Candidates.Inadmissible ? points.Point(best) : Point;
        Point = Best(evidence, margin);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (Point, Start, _home) = (checkpoint.Keep(Point), checkpoint.Keep(Start), checkpoint.Keep(_home));
        (_restingAt, Rest, HasBeenSafe) = (checkpoint.Keep(_restingAt), checkpoint.Keep(Rest), checkpoint.Keep(HasBeenSafe));
        (IsSafe, Gain, _gainOfMoves) = (checkpoint.Keep(IsSafe), checkpoint.Keep(Gain), checkpoint.Keep(_gainOfMoves));
    }

    private static double EvidenceFor(double? trust) => MostEvidence + ((LeastEvidence - MostEvidence) * trust) ?? Never;

    private double[] Best(double evidence, double margin)
    {
        // Another hill may be far, but one that has been measured needs no small steps.
        double[] sizes = reach.Sizes;
        points.Begin(
            [Point, .. hills.All.Take(3).Select(hill => hill.Top).Append(Start).Where(other => reach.IsMeasured(other, belief))]);
        points.Boxes.Add((Point, sizes));
        double[] way = axes.Way(Point, Hill.Top);
        double within = 1 / Math.Max(1, way.Zip(sizes, (gap, size) => Math.Abs(gap) / size).Max());
        foreach (double share in (ReadOnlySpan<double>)[1, within, 0.7 * within, 0.4 * within, 0.15 * within])
        {
            points.Add(Point, share, way);
        }

        reach.Scatter(points, Point, 24 - points.Count, (0.05, 1), random);
        double[] best = Choose();
        points.Begin([Point, best]);
        points.Boxes.Add((Point, sizes));
        reach.Scatter(points, best, 14, (0.02, 0.5), random);
        return Choose();

        double[] Choose()
        {
            points.Compare(margin);
            (int index, double score) = points.Best(i => points.Gain(i) - (evidence * points.GainDeviation(i)));
            IsSafe = score > Candidates.Inadmissible;
            HasBeenSafe |= IsSafe;
            return points.Point(index);
        }
    }

    private void Return(double margin)
    {
        const int Home = 1, Back = 2;
        points.Begin([Point, _home]);
        points.Boxes.Add((Point, reach.Sizes));
        points.Add(Point, ReturnShare, axes.Way(Point, _home));
        points.Compare(margin);
        bool Beats(int other) => -points.Gain(other) >= StayingEvidence * points.GainDeviation(other);
        bool isSafe = points.IsAdmissible(Back) || (!points.IsAdmissible(0) && points.Risk(Back) < points.Risk(0));
        if (isSafe && !Beats(Home) && !Beats(Back))
        {
            Point = points.Point(Back);
        }
    }

    /// <summary>
    /// The model knows little of a start that lies far back, so the gains of the moves since then bound its guess.
    /// </summary>
    private double GainOver(double[] before)
    {
        const int Before = 1, First = 2;
        points.Begin([Point, before, Start]);
        points.Compare(margin: 0);
        double scale = Scale;
        _gainOfMoves += Math.Max(0, -points.Gain(Before) * scale);
        return Math.Clamp((-points.Gain(First) - (GainEvidence * points.GainDeviation(First))) * scale, 0, 2 * _gainOfMoves);
    }
}
