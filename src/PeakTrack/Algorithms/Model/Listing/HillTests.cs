namespace PeakTrack.Algorithms.Model;

/// <summary>Climbs the model's mean, and tests whether a top is one. It spends no evaluations.</summary>
internal sealed class HillTests(Axes axes, Belief belief, IHazards hazards, OptimizerContext context)
{
    /// <summary>By how many deviations a top keeps inside each constraint.</summary>
    private const double Margin = 2;

    /// <summary>
    /// The ring on which a top must beat all points: its radius in lengths, and at most in percent of the range.
    /// </summary>
    private const double Ring = 0.4;
    private const double WidestRing = 15;

    /// <summary>A live run knows only the ground near its top, so it tries several rings, each smaller by this factor.</summary>
    private const int LiveRings = 5;
    private const double RingRatio = 2.5;

    private static readonly double[] Strides = [0.1, 0.3, 0.6, 1, 1.6];

    private readonly Candidates _points = new(axes, belief, hazards);

    /// <summary>
    /// Moves a top uphill by a Newton step in each coordinate, and a search along that step and along the ridge.
    /// </summary>
    public void Climb(Hill hill)
    {
        const double Probe = 0.01, LongestStep = 0.4;
        double[] top = hill.Top, step = new double[top.Length];
        _points.Clear();
        _points.AddStencil(top, Probe);
        _points.Predict(withVariance: false);
        Prediction prediction = _points.Prediction;
        for (int j = 0; j < top.Length; j++)
        {
            (int low, int high) = ((2 * j) + 1, (2 * j) + 2);
            double below = axes.Gap(j, _points[low, j], top[j]), above = axes.Gap(j, top[j], _points[high, j]);
            double slope = (prediction.Mean(high) - prediction.Mean(low)) / (below + above);
            double longest = LongestStep * belief.Lengths[j];
            double bend = below > 1e-6 && above > 1e-6
                ? 2 * (((prediction.Mean(0) - prediction.Mean(low)) / below)
                    - ((prediction.Mean(high) - prediction.Mean(0)) / above))
                    / (below + above)
                : 0;
            step[j] = Math.Abs(slope) < bend * longest ? slope / bend : slope > 0 ? longest : slope < 0 ? -longest : 0;
        }

        _points.Clear();
        _points.Add(top);
        foreach (double stride in Strides)
        {
            _points.Add(top, stride, step);
        }

        double[] onward = [.. top];
        Geometry.AddScaled(onward, 1, hill.Heading);
        _points.Add(onward, 0.3, step);
        _points.Add(onward, 1, step);
        if (context.Constraints > 0 || !hazards.IsEmpty || axes.Rules is not null)
        {
            // The step may point through a limit, along which only trial and error leads.
            _points.AddAround(top, 24, 0.003, 0.3, context.Random);
        }

        _points.Judge(Margin, withVariance: false);
        (int best, hill.Height) = _points.Best(prediction.Mean);
        hill.Top = _points.Point(best);
        hill.Heading = axes.Way(top, hill.Top);
    }

    /// <summary>Brings the heights and deviations up to date.</summary>
    public void Measure(List<Hill> hills)
    {
        _points.Clear();
        hills.ForEach(hill => _points.Add(hill.Top));
        _points.Judge(Margin / 2, withVariance: true);
        for (int i = 0; i < hills.Count; i++)
        {
            hills[i].Height = hills[i].Summit is { } summit && Score.IsFeasible(summit.Merit)
                ? belief.Objective.Warp.Apply(summit.Objective)
                : _points.Rate(i, _points.Prediction.Mean);
            hills[i].Deviation = _points.Prediction.Deviation(i);
        }
    }

    /// <summary>Whether the mean dips below both ends on the way between two points, or the way is barred.</summary>
    public bool HasValley(double[] from, double[] to)
    {
        const int Stops = 7;
        double[] way = axes.Way(from, to);
        _points.Clear();
        for (int i = 0; i <= Stops; i++)
        {
            _points.Add(from, (double)i / Stops, way);
        }

        _points.Judge(0, withVariance: false);
        double floor =
            Math.Min(_points.Prediction.Mean(0), _points.Prediction.Mean(Stops)) - (1e-3 * Math.Sqrt(belief.Objective.Variance));
        bool endsAreOpen = _points.IsAdmissible(0) && _points.IsAdmissible(Stops);
        for (int i = 1; i < Stops; i++)
        {
            if (_points.Prediction.Mean(i) < floor || (endsAreOpen && !_points.IsAdmissible(i)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>By how many deviations a top beats the most doubtful point on a ring about it.</summary>
    /// <param name="hill">Its weakest direction is searched for over many calls.</param>
    /// <param name="room">The distance to the nearest other top, in lengths.</param>
    /// <param name="enough">The prominence beyond which a higher one does not matter.</param>
    public double Prominence(Hill hill, double room, double enough)
    {
        // The ring that fits the probes may lie between two, so they shift from test to test.
        double widest = context.Live ? Ring * Elementary.Pow(RingRatio, context.Random.Uniform(0.5, 1.5)) : Ring;
        double prominence = double.NegativeInfinity, ring = Math.Min(widest, room / 2);
        for (int rings = context.Live ? LiveRings : 1; rings > 0 && prominence <= enough; rings--, ring /= RingRatio)
        {
            prominence = Math.Max(prominence, LeadOnRing(hill, ring));
        }

        return prominence;
    }

    private double LeadOnRing(Hill hill, double ring)
    {
        double[] top = hill.Top, direction = new double[top.Length], radii = new double[top.Length];
        for (int j = 0; j < radii.Length; j++)
        {
            radii[j] = Math.Max(axes.Step(j), Math.Min(ring * belief.Lengths[j], WidestRing));
        }

        _points.Clear();
        _points.AddStencil(top, ring, radii);
        (_, double least) = LeastLead(top, radii);
        for (double scatter = 1; scatter > 0.1; scatter /= 5)
        {
            _points.Clear();
            _points.Add(top);
            for (int i = 0; i < 15; i++)
            {
                context.Random.FillDirection(direction);
                Geometry.ScaleTo(direction, i == 0 ? 1e-9 : scatter);
                Geometry.AddScaled(direction, i % 5 == 4 ? -1 : 1, hill.Weakest);
                Geometry.ScaleTo(direction, 1);
                for (int j = 0; j < direction.Length; j++)
                {
                    direction[j] *= radii[j];
                }

                _points.Add(top, 1, direction);
            }

            (int weakest, double lead) = LeastLead(top, radii);
            hill.Weakest = axes.Way(top, _points.Point(weakest));
            for (int j = 0; j < radii.Length; j++)
            {
                hill.Weakest[j] /= radii[j];
            }

            least = Math.Min(least, lead);
        }

        return least;
    }

    private (int Index, double Lead) LeastLead(double[] top, double[] radii)
    {
        // A live machine keeps its distance from limits and walls, but the ground beyond that distance is still ground.
        _points.Compare(context.Live ? 0 : Margin);
        Prediction prediction = _points.Prediction;
        (int Index, double Lead) least = (0, double.PositiveInfinity);
        for (int i = 1; i < _points.Count; i++)
        {
            // A point that a bound has pushed back onto the top says nothing.
            bool counts = context.Live ? _points.LimitBound(i) <= 0 : _points.IsAdmissible(i);
            if (counts && axes.Distance(top, _points.Point(i), radii) > 0.5)
            {
                double lead = (prediction.Mean(0) - prediction.Mean(i)) / _points.GainDeviation(i);
                least = lead < least.Lead ? (i, lead) : least;
            }
        }

        return least;
    }
}
