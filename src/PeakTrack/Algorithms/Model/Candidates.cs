namespace PeakTrack.Algorithms.Model;

/// <summary>Points that are judged together, with the belief about each.</summary>
internal sealed class Candidates(Axes axes, Belief belief, History history, bool isCautious = false)
{
    /// <summary>Any admissible point scores above this.</summary>
    public const double Inadmissible = -1e30;

    private readonly Inputs _points = new(axes, Prediction.Width);
    private readonly Prediction _limit = new(belief.Capacity);
    private readonly double[] _risks = new double[Prediction.Width], _point = new double[axes.Count];

    public Prediction Prediction { get; } = new(belief.Capacity);

    public int Count { get; private set; }

    /// <summary>If set, points are moved into the box of <see cref="Reach"/> about it.</summary>
    public double[]? Tether { get; set; }

    public double Reach { get; set; }

    public double this[int index, int j] => _points.Values[j, index];

    public void Clear() => Count = 0;

    public void Add(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            double value = Tether is null || axes.Metric.IsChoice(j)
                ? point[j]
                : Tether[j] + Math.Clamp(axes.Gap(j, Tether[j], point[j]), -Reach, Reach);
            _points.Values[j, Count] = axes.Snap(j, value);
        }

        Count++;
    }

    /// <summary>Adds a point moved by a multiple of a direction.</summary>
    public void Add(ReadOnlySpan<double> point, double factor, ReadOnlySpan<double> direction)
    {
        for (int j = 0; j < point.Length; j++)
        {
            _point[j] = axes.Move(j, point[j], factor * direction[j]);
        }

        Add(_point);
    }

    /// <summary>Adds a point with one coordinate changed.</summary>
    public void AddWith(ReadOnlySpan<double> point, int j, double value)
    {
        point.CopyTo(_point);
        _point[j] = value;
        Add(_point);
    }

    /// <summary>Adds a point and then two neighbours for each coordinate, the lower first, at that many lengths.</summary>
    public void AddStencil(ReadOnlySpan<double> point, double lengths, double farthest = Geometry.BoxSize)
    {
        Add(point);
        for (int j = 0; j < point.Length; j++)
        {
            double gap = Math.Max(Math.Min(lengths * belief.Lengths[j], farthest), axes.Step(j));
            AddWith(point, j, axes.Move(j, point[j], -gap));
            AddWith(point, j, axes.Move(j, point[j], gap));
        }
    }

    /// <summary>Adds random points about a centre, at distances in lengths that are spread evenly in their logarithm.</summary>
    public void AddAround(ReadOnlySpan<double> centre, int count, double nearest, double farthest, RandomSource random)
    {
        for (int i = 0; i < count; i++)
        {
            double distance = nearest * Elementary.Pow(farthest / nearest, random.Uniform());
            random.FillDirection(_point);
            for (int j = 0; j < _point.Length; j++)
            {
                double reach = Math.Max(distance * Math.Min(belief.Lengths[j], Geometry.BoxSize), 0.7 * axes.Step(j));
                _point[j] = axes.Move(j, centre[j], _point[j] * reach);
            }

            Add(_point);
        }
    }

    public void AddRandom(RandomSource random)
    {
        random.FillUniform(_point, 0, Geometry.BoxSize);
        Add(_point);
    }

    public double[] Point(int index)
    {
        double[] point = new double[axes.Count];
        _points.Values.CopyColumn(index, point);
        return point;
    }

    public double DistanceTo(int index, ReadOnlySpan<double> other)
    {
        _points.Values.CopyColumn(index, _point);
        return axes.Distance(_point, other, belief.Lengths);
    }

    /// <summary>Forecasts the objective alone.</summary>
    public void Predict(bool withVariance) => belief.Objective.Predict(_points, Count, belief.Now, Prediction, withVariance);

    /// <summary>Forecasts the objective, and whether each constraint holds with a margin of that many deviations.</summary>
    public void Judge(double margin, bool withVariance)
    {
        Predict(withVariance);
        for (int i = 0; i < Count; i++)
        {
            _risks[i] = history.IsNearFailure(_points.Values, i) ? 1e3 : 0;
        }

        foreach (GaussianProcess process in belief.Processes.AsSpan(1))
        {
            process.Predict(_points, Count, belief.Now, _limit, withVariance: true);
            for (int i = 0; i < Count; i++)
            {
                // Where no point is safe, the least risky is the one that most probably holds.
                double deviation = _limit.Deviation(i), excess = _limit.Mean(i) + (margin * deviation);
                _risks[i] += Math.Max(0, excess) / (margin > 0 ? deviation : Math.Sqrt(process.Variance));
                _risks[i] += isCautious && !process.IsKnown(_limit.Variance(i)) ? _limit.Variance(i) / process.Variance : 0;
            }
        }
    }

    public bool IsAdmissible(int index) => _risks[index] == 0;

    public double Rate(int index, Func<int, double> score) =>
        IsAdmissible(index) ? score(index) : Inadmissible * (1 + _risks[index]);

    /// <summary>The admissible point with the highest score, or else the least risky one.</summary>
    public (int Index, double Score) Best(Func<int, double> score)
    {
        (int Index, double Score) best = (0, double.NegativeInfinity);
        for (int i = 0; i < Count; i++)
        {
            double value = Rate(i, score);
            best = value > best.Score ? (i, value) : best;
        }

        return best;
    }

    /// <summary>Writes a row of the posterior covariances between one of these points and all of the others.</summary>
    public void Covary(int index, Candidates others, Matrix target, int row) =>
        belief.Objective.Covary(_points, Prediction, index, others._points, others.Prediction, target.Vectors(row, others.Count));
}
