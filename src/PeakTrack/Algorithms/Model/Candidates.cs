namespace PeakTrack.Algorithms.Model;

/// <summary>Points that are judged together, with the belief about each.</summary>
internal sealed class Candidates(Axes axes, Belief belief, IHazards hazards, bool isCautious = false)
{
    /// <summary>Any admissible point scores above this.</summary>
    public const double Inadmissible = -1e30;

    /// <summary>
    /// A cautious point keeps the first one's margin, and adds this many deviations of the way from there. Added as squares, a
    /// short way would seem free.
    /// </summary>
    private const double MoveMargin = 2;

    private readonly Inputs _points = new(axes, Prediction.Width);
    private readonly Prediction _limit = new(belief.Capacity);
    private readonly double[] _risks = new double[Prediction.Width], _bounds = new double[Prediction.Width];
    private readonly Matrix _contrasts = new(1, Prediction.Width);
    private readonly double[] _point = new double[axes.Count];

    public Prediction Prediction { get; } = new(belief.Capacity);

    public int Count { get; private set; }

    /// <summary>Points are moved into each of these in turn, as they are added.</summary>
    public List<(double[] Centre, double[] Reach)> Boxes { get; } = [];

    public double this[int index, int j] => _points.Values[j, index];

    public void Clear() => Count = 0;

    /// <summary>Starts anew, without boxes, from these points.</summary>
    public void Begin(IEnumerable<double[]> points)
    {
        Clear();
        Boxes.Clear();
        foreach (double[] point in points)
        {
            Add(point);
        }
    }

    public void Add(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            double value = point[j];
            foreach ((double[] centre, double[] reach) in Boxes)
            {
                if (axes.Gap(j, centre[j], value) is var gap && Math.Abs(gap) > reach[j])
                {
                    value = centre[j] + Math.CopySign(reach[j], gap);
                }
            }

            _points.Values[j, Count] = axes.Snap(j, value);
        }

        if (axes.Rules is not null)
        {
            KeepRules();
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
    public void AddStencil(ReadOnlySpan<double> point, double lengths, double[]? farthest = null)
    {
        Add(point);
        for (int j = 0; j < point.Length; j++)
        {
            double gap = Math.Max(Math.Min(lengths * belief.Lengths[j], farthest?[j] ?? Geometry.BoxSize), axes.Step(j));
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

    public void AddRandom(RandomSource random) => Add(axes.RandomPoint(random));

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

    /// <summary>Predicts the objective alone.</summary>
    public void Predict(bool withVariance) => belief.Objective.Predict(_points, Count, belief.Now, Prediction, withVariance);

    /// <summary>Predicts the objective, and whether each constraint holds with a margin of that many deviations.</summary>
    public void Judge(double margin, bool withVariance)
    {
        Predict(withVariance);
        for (int i = 0; i < Count; i++)
        {
            _points.Values.CopyColumn(i, _point);
            (_risks[i], _bounds[i]) = (hazards.Bars(_point) ? 1e3 : 0, double.NegativeInfinity);
        }

        foreach (GaussianProcess process in belief.Processes.Skip(1).Where(process => !process.IsMute))
        {
            AddRisks(process, margin);
        }
    }

    /// <summary>The highest of the constraints' bounds at the margin, each in its prior deviations.</summary>
    public double LimitBound(int index) => _bounds[index];

    /// <summary>0 for an admissible point.</summary>
    public double Risk(int index) => _risks[index];

    /// <summary>Judges the points, and gets ready for <see cref="GainDeviation"/>.</summary>
    public void Compare(double margin)
    {
        Judge(margin, withVariance: true);
        Covary(0, this, _contrasts, 0);
    }

    /// <summary>By how much a point is expected to beat the first, without the warp's compression.</summary>
    public double Gain(int index) => -belief.Objective.Warp.Gap(Prediction.Mean(0), Prediction.Mean(index));

    /// <summary>The deviation of a point's difference from the first, in which the level cancels.</summary>
    public double GainDeviation(int index) => index == 0 ? 0 : Math.Sqrt(
        Math.Max(Prediction.Variance(0) + Prediction.Variance(index) - (2 * _contrasts[0, index]),
            1e-12 * belief.Objective.Variance));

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

    /// <summary>Moves the point that is being added to one that the rules allow, within the boxes.</summary>
    private void KeepRules()
    {
        double[] point = Point(Count);
        double[] Corner(double sign) => [.. point.Select((_, j) => Boxes.Aggregate(sign * Geometry.BoxSize,
            (value, box) => Math.Clamp(value, box.Centre[j] - box.Reach[j], box.Centre[j] + box.Reach[j])))];

        _points.Values.SetColumn(Count, Boxes.Count > 0 ? axes.Snap(point, Corner(-1), Corner(1)) : axes.Snap(point));
    }

    private void AddRisks(GaussianProcess process, double margin)
    {
        process.Predict(_points, Count, belief.Now, _limit, withVariance: true);
        if (isCautious)
        {
            process.Covary(_points, _limit, 0, _points, _limit, _contrasts.Vectors(0, Count));
        }

        for (int i = 0; i < Count; i++)
        {
            double excess = _limit.Mean(i) + (margin * _limit.Deviation(i)), unit = Math.Sqrt(process.Variance);
            if (isCautious && margin > 0 && i > 0)
            {
                double way = Math.Sqrt(Math.Max(0, _limit.Variance(0) + _limit.Variance(i) - (2 * _contrasts[0, i])));
                excess = Math.Max(excess, _limit.Mean(i) + (margin * _limit.Deviation(0)) + (MoveMargin * way));
            }

            // Where no point is safe, the least risky is the one that most probably holds; for the cautious, that breaks it
            // least.
            _risks[i] += Math.Max(0, excess) / (margin > 0 && !isCautious ? _limit.Deviation(i) : unit);
            _risks[i] += isCautious && !process.IsKnown(_limit.Variance(i)) ? _limit.Variance(i) / process.Variance : 0;
            _bounds[i] = Math.Max(_bounds[i], excess / unit);
        }
    }
}
