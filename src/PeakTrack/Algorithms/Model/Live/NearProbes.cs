namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Small experiments about the incumbent, which find the slope and keep up with a drift. They are paid from an account, into
/// which each reading puts a share of what tuning gains, and a little of the noise: less would show nothing, and more would be
/// felt.
/// </summary>
internal sealed class NearProbes(
    Axes axes, Belief belief, IHazards hazards, Incumbent incumbent, Reach reach, Candidates points, Route route,
    RandomSource random)
{
    /// <summary>
    /// For how many readings a better incumbent is expected to pay. Without a start, far probes do part of the work.
    /// </summary>
    private const double GuardedHorizon = 40, FreeHorizon = 8;

    // Income in deviations of the noise: always, and what is added at first. The addition halves after this many readings for
    // each variable in which tuning has gained less than so many deviations.
    private const double LastingIncome = 0.14;
    private const double FirstIncome = 1;
    private const double Patience = 10;
    private const double Fruitful = 3;

    /// <summary>The shares of the gain that are income, and that one probe may lose.</summary>
    private const double GainShare = 0.15;
    private const double GainAtRisk = 0.5;

    /// <summary>A probe may lose this many deviations of a reading, if it is so many deviations worse than expected.</summary>
    private const double Tolerance = 3;
    private const double Pessimism = 2;
    private const double OperatorsPessimism = 3;

    /// <summary>One probe in so many tests the top: if it is listed, if not, and if not after a long rest.</summary>
    private const int ListedTests = 24, UsualTests = 8, EagerTests = 2, RestPerVariable = 10;

    /// <summary>A test that cannot be borne comes nearer by this factor, down to this share of the reach.</summary>
    private const double TestRatio = 0.75, NearestTest = 0.4;

    /// <summary>What a probe costs at least while the model has no track record, in deviations of the noise.</summary>
    private const double Fee = 0.8;

    /// <summary>The most credit and debt, in readings' incomes. A young run must not be stopped for long.</summary>
    private const double MostCredit = 10, MostDebt = 40, DebtForEachReading = 0.3;

    /// <summary>
    /// The noise is that of calm times, since gusts are no licence to lose more. After the first readings it rises only by this
    /// factor with each. A share of the level's uncertainty stands in where there is no noise.
    /// </summary>
    private const double CalmRise = 1.01;
    private const double LevelShare = 0.03;
    private const int FirstReadings = 20;

    private readonly KnowledgeGradient _knowledge = new(axes, belief, hazards);
    private double _credit, _calmNoise;
    private long _readings, _fruitless, _probes;

    public bool AreAffordable => _credit >= 0;

    /// <summary>Books a reading's income.</summary>
    public void Earn()
    {
        (double scale, double variance) = (incumbent.Scale, belief.Objective.Predict(incumbent.Point, belief.Now).Variance);
        double noise = incumbent.Noise;
        _calmNoise = ++_readings < FirstReadings ? noise : Math.Min(noise, _calmNoise * CalmRise);
        _fruitless = incumbent.Gain > Fruitful * noise ? 0 : _fruitless + 1;
        double deviations = LastingIncome + (FirstIncome / (1 + (_fruitless / (Patience * axes.Count))));
        double income = (deviations * (_calmNoise + (LevelShare * Math.Sqrt(variance) * scale))) + (GainShare * incumbent.Gain);
        _credit = Math.Clamp(_credit + income, -Math.Min(MostDebt, DebtForEachReading * _readings) * income, MostCredit * income);
    }

    /// <param name="loss">What a probe has lost, in the objective's unit.</param>
    /// <param name="trust">See <see cref="TrackRecord.Trust"/>.</param>
    public void Pay(double loss, double trust) =>
        _credit -= Math.Min(loss, 0) + Math.Max(loss, Fee * _calmNoise * (1 - trust));

    /// <summary>
    /// The point that tells the most about the top, for what it costs; the incumbent itself if none is worth it.
    /// </summary>
    /// <param name="present">Where the machine stands.</param>
    /// <param name="mostLoss">What the operator lets one trial lose, in warped values.</param>
    /// <param name="margin">See <see cref="Candidates.Judge"/>.</param>
    public double[] Next(double[] present, double mostLoss, double margin)
    {
        double[] held = incumbent.Point;
        double deviation = Math.Sqrt(belief.Objective.Predict(held, belief.Now).Variance + belief.Objective.NoiseVariance);
        double tolerance = (Tolerance * deviation) + (GainAtRisk * incumbent.Gain / incumbent.Scale);
        Begin(present);
        int unlistedTests = incumbent.Rest > RestPerVariable * axes.Count ? EagerTests : UsualTests;
        if (incumbent.HasStart && ++_probes % (incumbent.Hill.IsListed ? ListedTests : unlistedTests) == 0)
        {
            return Test();
        }

        _knowledge.Centre(held, reach.Sizes);
        reach.Scatter(points, held, 31, (incumbent.HasStart ? 0.2 : 0.02, 1.5), random);
        double[] best = Choose();
        Begin(present);
        points.Add(best);
        reach.Scatter(points, best, 14, (incumbent.HasStart ? 0.1 : 0.01, 1), random);
        return Choose();

        // A top is listed only when it beats all ground around it. So this is the least beaten point, as far out as can be borne.
        double[] Test()
        {
            double[] test = held;
            for (double share = 1; test == held && share > NearestTest; share *= TestRatio)
            {
                Begin(present);
                reach.Scatter(points, held, 31, (share, 1.2 * share), random);
                points.Compare(margin);
                test = Best(i => i > 0 && IsTolerable(i) ? points.Gain(i) / points.GainDeviation(i) : Candidates.Inadmissible);
            }

            return test;
        }

        double[] Choose()
        {
            points.Compare(margin);
            _knowledge.Relate(points);
            return Best(Worth);
        }

        double Worth(int i) => IsTolerable(i)
            ? ((incumbent.HasStart ? GuardedHorizon : FreeHorizon) * _knowledge.Gain(points, i)) + points.Gain(i)
            : Candidates.Inadmissible;

        // A variable that moves in steps has no smaller probe to offer, so only the operator's bound holds it back.
        bool IsTolerable(int i) => (OperatorsPessimism * points.GainDeviation(i)) - points.Gain(i) <= mostLoss
            && ((Pessimism * points.GainDeviation(i)) - points.Gain(i) <= tolerance || IsOneStep(i));
    }

    /// <summary>
    /// Where no point is known to be safe: the safest nearby, or, if a limit is broken anyway, one that may be.
    /// </summary>
    public double[] SeekSafety(double[] present, bool isBroken)
    {
        Begin(present);
        reach.Scatter(points, incumbent.Point, 8, isBroken ? (0.5, 1.5) : (0.2, 0.7), random);
        points.Judge(isBroken ? -1 : 0, withVariance: false);
        return points.Point(points.Best(i => -points.LimitBound(i)).Index);
    }

    /// <summary>A small, safe move, if there is one.</summary>
    public double[] Nudge(double[] present, double margin)
    {
        Begin(present);
        reach.Scatter(points, incumbent.Point, 8, (0.1, 0.3), random);
        points.Compare(margin);
        return Best(i => i > 0 ? points.Gain(i) : Candidates.Inadmissible);
    }

    /// <summary>Before there is a model: a random point at the edge of the reach.</summary>
    public double[] Any(double[] present)
    {
        Begin(present);
        reach.Scatter(points, incumbent.Point, 1, (1, 1.5), random);
        return points.Point(1);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (_credit, _calmNoise) = (checkpoint.Keep(_credit), checkpoint.Keep(_calmNoise));
        (_readings, _fruitless, _probes) = (checkpoint.Keep(_readings), checkpoint.Keep(_fruitless), checkpoint.Keep(_probes));
    }

    private void Begin(double[] present)
    {
        route.Begin(present);
        points.Boxes.Insert(0, (incumbent.Point, reach.Sizes));
        points.Add(incumbent.Point);
    }

    private double[] Best(Func<int, double> worth) =>
        points.Best(worth) is (int index, > Candidates.Inadmissible) ? points.Point(index) : incumbent.Point;

    private bool IsOneStep(int index)
    {
        int[] moved = [.. Enumerable.Range(0, axes.Count).Where(j => points[index, j] != points[0, j])];
        return moved is [var only] && Math.Abs(axes.Gap(only, points[0, only], points[index, only])) < 1.5 * axes.Step(only);
    }
}
