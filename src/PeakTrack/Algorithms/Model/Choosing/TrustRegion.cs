namespace PeakTrack.Algorithms.Model;

/// <summary>
/// On a still function without noise, climbs each hill to full precision by a trust region on a <see cref="LocalQuadratic"/>. A
/// hill is listed when that has come to rest.
/// </summary>
internal sealed class TrustRegion(Axes axes, Belief belief, History history, Hills hills, OptimizerContext context)
{
    // Trust radii, in percent of the range: the first, the widest at rest, and the last for the best hill, others and kinks.
    private const double FirstRadius = 10;
    private const double SettledRadius = 0.3;
    private const double FinestRadius = 1e-6;
    private const double FineRadius = 0.02;
    private const double KinkRadius = 1e-4;

    // A rest is a step below this share of the radius, by a quadratic with less than this variance at the radius. So many list a
    // hill.
    private const double RestLength = 0.3;
    private const double Ignorable = 10;
    private const int Rests = 2;

    /// <summary>
    /// The region is stretched by this power of the model's lengths, which describe the whole box rather than the top.
    /// </summary>
    private const double LengthPower = 0.5;

    /// <summary>A quadratic is sound if it has a sample for each variable within this many radii.</summary>
    private const double NearRadii = 3;

    /// <summary>The chance of going on after a step that gained nothing. Otherwise the planner has a turn.</summary>
    private const double Persistence = 0.6;

    // What is left of the radius at least after a short, good step, and at most after a poor one.
    private const double LeastFactor = 0.3;
    private const double Shrink = 0.5;

    /// <summary>After this many evaluations without news, the model is consulted ever more seldom.</summary>
    private const int Patience = 150;
    private const int MostIdle = 64;

    private readonly LocalQuadratic _quadratic = new(axes, axes.Count);
    private readonly StepSolver _solver = new(axes.Count, context.Constraints, axes.Rules?.Walls ?? 0);
    private readonly int _dimension = axes.Count;

    // The step that is out: its point, its hill, the gain that was promised, its length in radii, and whether the quadratic was
    // sound.
    private double[]? _asked;
    private long _key, _latestNews;
    private double _promise, _length;
    private bool _wasSound, _hasGained;

    public bool IsActive { get; private set; }

    /// <summary>
    /// Whether the next measurement is a mere look around, which the model takes in only if it is the best so far.
    /// </summary>
    public bool Idles => IsActive && history.Count % Math.Min(1 + ((history.Count - _latestNews) / Patience), MostIdle) != 0;

    /// <summary>Starts at the best measurement, or lets go of all summits.</summary>
    public void Switch(bool on)
    {
        if (on == IsActive)
        {
            return;
        }

        (IsActive, _latestNews) = (on, history.Count);
        foreach (Hill hill in hills.All)
        {
            hill.Settle(null);
        }

        if (history.Samples.Where(sample => sample.Epoch == belief.Frame.Epoch).MaxBy(sample => sample.Merit) is { } best)
        {
            Take(best);
        }
    }

    /// <summary>The next step, or null if it is the planner's turn.</summary>
    public double[]? Next(Batch pending)
    {
        // The best hill comes first, but its last digits share the time with hills that are not listed yet.
        Hill? hill = hills.All.FirstOrDefault(NeedsWork);
        if (hill is { IsListed: true } && context.Random.Index(4) > 0)
        {
            hill = hills.All.FirstOrDefault(other => !other.IsListed && NeedsWork(other)) ?? hill;
        }

        if (Proposals.IsOut(_asked, pending))
        {
            return null;
        }

        bool waits = !_hasGained && context.Random.Uniform() > Persistence;
        (_asked, _hasGained) = (null, false);
        if (hill is null || waits)
        {
            return null;
        }

        (_key, _promise) = (hill.Key, 0);
        return _asked = hill.Summit is { } summit ? Step(hill, summit) : hill.Top;
    }

    public void Take(Sample sample)
    {
        if (!IsActive || sample.Epoch != belief.Frame.Epoch)
        {
            return;
        }

        Hill? hill = sample.Answers(_asked) ? hills.All.FirstOrDefault(hill => hill.Key == _key) : null;
        _asked = hill is null ? _asked : null;
        if (hill?.Summit is { } summit)
        {
            Resize(hill, summit, sample);
        }
        else if (
            hill is null && !sample.Failed && hills.All.All(other => other.Summit is null || other.Summit.Merit < sample.Merit))
        {
            hill = hills.HomeOf(sample.Point);
            hill.Radius = hill.Summit is null
                ? 0
                : Math.Max(hill.Radius, Math.Min(axes.Metric.Distance(hill.Top, sample.Point), FirstRadius));
            hill.IsListed &= hill.Radius < SettledRadius;
        }

        if (hill is null || sample.Merit <= (hill.Summit?.Merit ?? Score.Failed))
        {
            return;
        }

        hill.Radius = hill.Summit is null ? FirstRadius : hill.Radius;
        hill.Settle(sample);
        hills.Merge(hill);
        if (hill.Radius > FineRadius && hill.Radius != FirstRadius && hills.All.Contains(hill))
        {
            _latestNews = history.Count;
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (IsActive, _latestNews) = (checkpoint.Keep(IsActive), checkpoint.Keep(_latestNews));
        (_asked, _key, _promise) = (checkpoint.KeepOptional(_asked), checkpoint.Keep(_key), checkpoint.Keep(_promise));
        (_length, _wasSound, _hasGained) = (checkpoint.Keep(_length), checkpoint.Keep(_wasSound), checkpoint.Keep(_hasGained));
    }

    private bool NeedsWork(Hill hill) => hill.Summit is null
        ? (hill.IsAdmissible && belief.Objective.IsKnown(hill.Deviation * hill.Deviation)) || hill == hills.Best
        : hill.Radius > (hill == hills.Best ? FinestRadius : hill.IsListed ? FineRadius : KinkRadius / 5);

    /// <summary>
    /// Short steps prove nothing. A hill is listed when quadratics that know the slope in every direction keep putting the top
    /// well inside a small region, or, at a kink, when the region has all but vanished.
    /// </summary>
    private void Judge(Hill hill, Sample summit, double length)
    {
        bool rests = _wasSound && length < RestLength && hill.Radius < SettledRadius && Enumerable.Range(0, _dimension)
            .All(j => axes.Step(j) > 0
                || _quadratic.VarianceAt([.. summit.Point.Select((_, k) => k == j ? 1.0 : 0)]) < Ignorable);
        hill.Rests += rests ? 1 : 0;

        // Beside failures the steps shrink wherever the edge is met, so nothing there is claimed.
        hill.IsListed |= (hill.Rests >= Rests || hill.Radius < KinkRadius) && Score.IsFeasible(summit.Merit)
            && !history.Samples.Any(sample =>
                sample.Failed && axes.Metric.AreCloser(sample.Point, summit.Point, 30 * hill.Radius));
        UnlistTerraces();
    }

    /// <summary>
    /// A coarse or saturated meter reads the same over a stretch of ground, which may rise unseen. Only the highest such terrace
    /// is a top, and only once, if there is lower ground at all.
    /// </summary>
    private void UnlistTerraces()
    {
        double highest = history.Samples.Where(sample => sample.Epoch == belief.Frame.Epoch).Max(sample => sample.Merit);
        bool hasTop = false;
        foreach (Hill hill in hills.All.Where(hill => hill is { IsListed: true, Summit: not null }).OrderBy(hill => hill.Key))
        {
            if (IsTerrace(hill.Summit!))
            {
                hill.IsListed = !hasTop && hill.Summit!.Merit >= highest && history.Samples.Any(sample => sample.Merit < highest);
                hasTop |= hill.IsListed;
            }
        }
    }

    private bool IsTerrace(Sample summit) => history.Samples.Any(sample =>
        sample.Merit == summit.Merit && axes.Metric.HaveSameNames(sample.Point, summit.Point)
        && axes.Metric.Distance(sample.Point, summit.Point) is > SettledRadius and < 2 * FirstRadius);

    private void Resize(Hill hill, Sample summit, Sample sample)
    {
        bool better = sample.Merit > summit.Merit;
        double ratio = !better ? 0 : Score.IsFeasible(summit.Merit) ? (sample.Objective - summit.Objective) / _promise : 1;
        _hasGained = better && _promise > 0;
        if (_promise > 0 && ratio > 0.1)
        {
            hill.Setbacks = 0;
            hill.Radius = Math.Min(3 * FirstRadius, hill.Radius * Math.Clamp((ratio > 0.6 ? 2 : 1) * _length, LeastFactor, 2));
        }
        else if (hill.Setbacks++ > 2 * _dimension || (_wasSound && _promise > 0))
        {
            hill.Radius *= Math.Clamp(_length, 0.2, Shrink);
        }

        if (better && _promise > 0 && _length > 0.7)
        {
            (hill.Rests, hill.IsListed) = (0, hill.IsListed && hill.Radius < 5 * SettledRadius);
        }
    }

    private double[] Step(Hill hill, Sample summit)
    {
        // The model's lengths give the region its shape.
        double mean = belief.Lengths.Average(Elementary.Log);
        double[] units = [.. belief.Lengths.Select((length, j) =>
            Math.Max(axes.Step(j), hill.Radius * Elementary.Exp(LengthPower * (Elementary.Log(length) - mean))))];
        IEnumerable<Sample> samples = history.Samples.Where(sample =>
            sample.Epoch == summit.Epoch && !sample.Failed && axes.Metric.HaveSameNames(sample.Point, summit.Point));
        _quadratic.Fit(summit, samples, units);
        _wasSound = _quadratic.Distances.Count(distance => distance < NearRadii) >= _dimension - axes.Metric.Choices.Length;
        _length = 1;
        double[]? point = _wasSound || hill.Setbacks % 2 == 0 ? Ascend(hill, summit) : null;
        Judge(hill, summit, _length);
        if (point is not null)
        {
            return point;
        }

        // The quadratic has nothing to offer: look closer if it can be believed, or else measure where it knows least.
        if ((_wasSound && history.Failures == 0) || _length < 0.01)
        {
            hill.Radius *= 0.2;
        }

        _promise = 0;
        double[][] offsets = [.. Enumerable.Range(0, 4 * _dimension).Select(_ => new double[_dimension])];
        Array.ForEach(offsets, offset => context.Random.FillDirection(offset));
        double[] unknown = offsets.Select(offset => OffsetOf(summit, PointAt(summit, offset, 1))).MaxBy(_quadratic.VarianceAt)!;
        return PointAt(summit, unknown, _wasSound ? 0.2 : 1);
    }

    private double[] PointAt(Sample summit, double[] offset, double factor) =>
        axes.Snap([.. offset.Select((value, j) => axes.Move(j, summit.Point[j], factor * value * _quadratic.Units[j]))]);

    private double[] OffsetOf(Sample summit, double[] point) =>
        [.. point.Select((value, j) => axes.Gap(j, summit.Point[j], value) / _quadratic.Units[j])];

    /// <summary>
    /// Gives the solver the rules' tangents at a point that keeps them. They bend only on a log scale or on levels.
    /// </summary>
    private void SetWalls(Sample summit, double[] point)
    {
        const double Nudge = 1e-4, Slack = 1e-12;
        if (axes.Rules is not { } rules)
        {
            return;
        }

        double[] beyond = rules.Beyond(point), offset = OffsetOf(summit, point);
        double[][] slopes = [.. point.Select((value, j) =>
        {
            double by = Math.CopySign(Math.Max(Nudge, axes.Step(j)), (Geometry.BoxSize / 2) - value);
            double[] there = rules.Beyond([.. point[..j], value + by, .. point[(j + 1)..]]);
            return there.Zip(beyond, (a, b) => (a - b) * _quadratic.Units[j] / by).ToArray();
        })];
        for (int wall = 0; wall < beyond.Length; wall++)
        {
            double[] normal = [.. slopes.Select(slope => slope[wall])];
            _solver.SetWall(wall, normal, Geometry.Dot(normal, offset) + Math.Max(-beyond[wall], 0) + Slack);
        }
    }

    /// <summary>The quadratic's best point within the radius, or null if it promises nothing.</summary>
    private double[]? Ascend(Hill hill, Sample summit)
    {
        (double[] Gradient, double[] Hessian)[] models = [.. Enumerable.Range(0, summit.Values.Length).Select(_quadratic.Expand)];
        (double[] gradient, double[] hessian) = models[0];
        for (int j = 0; j < _dimension; j++)
        {
            // At the edge of a region of failures, holding some variables lets the others slide along it.
            bool held = history.Failures > 0 && hill.Setbacks > 0 && context.Random.Index(2) == 0;
            double reach = held || axes.Metric.IsChoice(j) ? 1e-9 : 1;
            (double down, double up) = axes.Metric.Room(j, summit.Point[j]);
            _solver.Low[j] = Math.Max(-reach, down / _quadratic.Units[j]);
            _solver.High[j] = Math.Min(reach, up / _quadratic.Units[j]);
        }

        SetWalls(summit, summit.Point);
        double[]? step = _solver.Solve(summit, models);
        if (step is not null && Enumerable.Range(0, _dimension).Any(j => axes.Step(j) > 0))
        {
            double[] onSteps = PointAt(summit, step, 1), snapped = OffsetOf(summit, onSteps);
            SetWalls(summit, onSteps);
            foreach (int j in Enumerable.Range(0, _dimension).Where(j => axes.Step(j) > 0))
            {
                (_solver.Low[j], _solver.High[j]) = (snapped[j] - 1e-9, snapped[j] + 1e-9);
            }

            step = _solver.Solve(summit, models);
        }

        if (step is null)
        {
            return null;
        }

        double[] point = PointAt(summit, step, 1);
        step = OffsetOf(summit, point);
        (_length, _promise) =
            (Math.Min(1, Geometry.Length(step)), Score.IsFeasible(summit.Merit) ? StepSolver.Change(gradient, hessian, step) : 1);
        return _promise > 1e-15 * Math.Abs(summit.Objective) && _length > 1e-6 ? point : null;
    }
}
