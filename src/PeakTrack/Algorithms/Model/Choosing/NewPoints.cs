namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Keeps a search from paying for a point twice, which on steps and in corners it easily would. A point is new unless it is out,
/// or has been measured on a function that has shown no noise.
/// </summary>
internal sealed class NewPoints(Axes axes, Belief belief, History history, Hills hills, OptimizerContext context)
{
    /// <summary>Points that agree to this, in percent of the range, are one.</summary>
    private const double Grain = 1e-9;

    /// <summary>The draws after which hardly any point is taken to be left, and how many of them the model judges.</summary>
    private const int Draws = 400, Judged = 48;

    /// <summary>Only on a grid does a search come back to a point after long.</summary>
    private readonly int _kept = axes.Metric.Steps.Length == axes.Count ? 2000 : History.Kept;
    private readonly Candidates _points = new(axes, belief, history);

    /// <summary>A hash of each point that was measured since the latest change.</summary>
    private readonly List<long> _measured = [];
    private long _epoch;

    /// <summary>Under a step limit the way may lead over old points, and under other conditions no point is old.</summary>
    public bool Matter { get; } = context.MaxSteps is null && context.Conditions.Count == 0;

    /// <summary>Whether measuring a point again tells something.</summary>
    public bool IsNoisy { get; set; }

    public void Add(Sample sample)
    {
        if (_epoch != belief.Frame.Epoch)
        {
            _epoch = belief.Frame.Epoch;
            _measured.Clear();
        }

        // A failure may have had a passing cause.
        if (Matter && !sample.Failed)
        {
            _measured.Add(Hash(sample.Point));
            _measured.RemoveRange(0, Math.Max(0, _measured.Count - _kept));
        }
    }

    public bool IsNew(double[] point, Batch pending) => !Matter || !(WasMeasured(point) || Proposals.IsOut(point, pending));

    /// <summary>The measurement that makes a point old, if it is still in the history.</summary>
    public Sample? Recall(double[] point) => WasMeasured(point)
        ? history.Samples.LastOrDefault(sample =>
            sample.Epoch == _epoch && !sample.Failed && Geometry.AreCloser(sample.Point, point, Grain))
        : null;

    /// <summary>The point if it is new, and otherwise a random one that is, if any is left.</summary>
    public double[] OrAny(double[] point, Batch pending) => IsNew(point, pending)
        ? point
        : Enumerable.Range(0, Draws).Select(_ => axes.RandomPoint(context.Random)).FirstOrDefault(x => IsNew(x, pending), point);

    /// <summary>
    /// The point if it is new, and otherwise the most promising that is: beside it, beside the best top, or anywhere.
    /// </summary>
    public double[] OrNextBest(double[] point, Batch pending)
    {
        if (IsNew(point, pending))
        {
            return point;
        }

        _points.Begin(Enumerable.Range(0, Draws).Select(draw => Draw(draw % 2 == 0 ? point : hills.Best.Top, draw))
            .Where(other => IsNew(other, pending)).DistinctBy(Hash).Take(Judged));
        if (_points.Count == 0)
        {
            return point;
        }

        _points.Judge(margin: -1, withVariance: true);
        Prediction expected = _points.Prediction;
        return _points.Point(_points.Best(i => expected.Mean(i) + (ConfidenceBound.Hope * expected.Deviation(i))).Index);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _epoch = checkpoint.Keep(_epoch);
        checkpoint.Keep(_measured, checkpoint.Keep);
    }

    private static long Hash(double[] point) => Geometry.Hash(point.Select(coordinate => Math.Round(coordinate / Grain)));

    private bool WasMeasured(double[] point) => !IsNoisy && _epoch == belief.Frame.Epoch && _measured.Contains(Hash(point));

    /// <summary>Later draws change more coordinates, as the nearest points may all be old.</summary>
    private double[] Draw(double[] centre, int draw)
    {
        const int DrawsPerChange = 40;
        double[] point = [.. centre];
        for (int changes = 1 + (draw / DrawsPerChange); changes > 0; changes--)
        {
            int j = context.Random.Index(axes.Count);
            double nearby = Math.Max(axes.Step(j), Math.Min(belief.Lengths[j], Geometry.BoxSize) / 10);
            point[j] = axes.Metric.IsChoice(j) || draw > Draws / 2
                ? context.Random.Uniform(0, Geometry.BoxSize)
                : point[j] + (context.Random.Normal() * nearby);
        }

        return axes.Snap(point);
    }
}
