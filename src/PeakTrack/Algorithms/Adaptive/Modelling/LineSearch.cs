namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Finds the top along a line, from the slope s at its start. It fits the gain u at a stride t by the conic
/// u − βu² = st − αt², which is a parabola for β = 0 and a V for β = α/s², so it suits round and pointed tops alike.
/// </summary>
/// <param name="size">The number of variables, which is what the next gradient costs.</param>
internal sealed class LineSearch(int size)
{
    /// <summary>On a pointed top it ends when the fitted top is within this share of the best stride.</summary>
    private const double PointedTolerance = 0.02;

    /// <summary>
    /// A stride grows by at most this factor, so that it does not leap over a valley, and shrinks to that share at most.
    /// </summary>
    private const double MostGrowth = 3, MostShrinkage = 0.01;

    /// <summary>A new stride keeps this share of its bracket away from the ends.</summary>
    private const double Inset = 0.01;

    /// <summary>The strides that may miss after one has gained, and the strides in all.</summary>
    private const int MostMisses = 2, MostStrides = 12;

    /// <summary>A top is pointed if a conic of this sharpness foretells a third point to that share of its gain.</summary>
    private const double LeastSharpness = 0.3, Foretold = 0.01;

    /// <summary>A first fit this sharp is worth a third point.</summary>
    private const double Sharp = 0.9;

    /// <summary>
    /// The tolerance on a round top, over the number of variables: the dearer a gradient, the more exact the line.
    /// </summary>
    private const double RoundTolerance = 2;

    /// <summary>A point lies on the tangent if it falls short by less than this share.</summary>
    private const double Straight = 1e-3;

    private readonly double _roundTolerance = RoundTolerance / size;
    private double _slope, _longest, _shortest;

    /// <summary>The fitted conic, in units of the slope: α (t² − κv²) = t − v for v = u/s. The sharpness κ is 1 for a V.</summary>
    private double _alpha, _sharpness;
    private Point _best, _other;

    /// <summary>The nearest strides on each side of the best that were worse.</summary>
    private double _below, _above;
    private int _misses;

    /// <summary>The stride to try next.</summary>
    public double Stride { get; private set; }

    public double BestStride => _best.Stride;

    public double BestGain => _best.Rise * _slope;

    public int StridesTried { get; private set; }

    /// <summary>Whether the lines on this hill have been sections of a cone.</summary>
    public bool IsPointed { get; private set; }

    /// <summary>On a pointed top, the share of its height above the start that is still left; otherwise 1.</summary>
    public double ShareLeft => IsPointed ? Math.Clamp(1 - (2 * _sharpness * _alpha * _best.Rise), 0, 1) : 1;

    public void Forget() => IsPointed = false;

    public void Begin(double slope, double first, double shortest, double longest)
    {
        (_slope, Stride, _shortest, _longest) = (slope, first, shortest, longest);
        (_best, _other, _below, _above, StridesTried, _misses) = (default, default, 0, double.PositiveInfinity, 0, 0);
        (_alpha, _sharpness) = (0, IsPointed ? 1 : 0);
    }

    /// <summary>Takes the gain at <see cref="Stride"/>, and returns whether to try another.</summary>
    /// <param name="gain">Negative infinity if the point is of no use.</param>
    /// <param name="anyGainWillDo">Whether to stop at the first gain.</param>
    public bool GoesOn(double gain, bool anyGainWillDo)
    {
        StridesTried++;
        Note(new Point(Stride, gain / _slope));
        double top = FitTop();
        if (_best.Rise <= 0)
        {
            Stride = Math.Clamp(top, MostShrinkage * _above, _above / 2);
            return Stride >= _shortest && StridesTried < MostStrides;
        }

        top = Math.Min(top, Math.Min(_longest, MostGrowth * _best.Stride));

        // A sharp fit may be a cone or chance, and one more point tells which.
        bool sharp = IsPointed || (StridesTried == 2 && _sharpness > Sharp);
        bool near = Math.Abs(top - _best.Stride) <= (sharp ? PointedTolerance : _roundTolerance) * _best.Stride;
        if (anyGainWillDo || near || _misses >= MostMisses || StridesTried >= MostStrides)
        {
            return false;
        }

        double end = top > _best.Stride ? _above : _below;
        bool outside = double.IsFinite(end) && (end - top) / (end - _best.Stride) < Inset;
        Stride = outside ? (_best.Stride + end) / 2 : top;
        return true;
    }

    private void Note(Point point)
    {
        if (_best.Stride > 0 && _other.Stride > 0 && _alpha > 0 && !_other.IsOnTangent && point.Rise > 0)
        {
            double miss = (_alpha * ((point.Stride * point.Stride) - (_sharpness * point.Rise * point.Rise))) - point.Shortfall;
            double left = 1 - (2 * _sharpness * _alpha * point.Rise);
            IsPointed = _sharpness > LeastSharpness && Math.Abs(miss) < Foretold * point.Rise * (left + Foretold);
        }

        Point loser = point;
        if (point.Rise > _best.Rise)
        {
            (_best, loser) = (point, _best);
        }
        else if (_best.Rise > 0 && double.IsFinite(_above))
        {
            _misses++;
        }

        (_below, _above) = loser.Stride > _best.Stride ? (_below, loser.Stride) : (loser.Stride, _above);

        // The second point of the fit lies beyond the top if there is one, since points before it cannot tell a V's tip.
        if (loser.Stride > 0 && double.IsFinite(loser.Rise) && (loser.Stride > _best.Stride || _other.Stride < _best.Stride))
        {
            _other = loser;
        }
    }

    private double FitTop()
    {
        (Point a, Point b) = (_best, _other);
        if (a.Stride > 0 && b.Stride > 0)
        {
            double sharpness = ((a.Shortfall * b.Stride * b.Stride) - (b.Shortfall * a.Stride * a.Stride))
                / ((a.Shortfall * b.Rise * b.Rise) - (b.Shortfall * a.Rise * a.Rise));
            _sharpness = double.IsFinite(sharpness) ? Math.Clamp(sharpness, 0, 1) : _sharpness;
        }

        // A point on the tangent says nothing of the bend.
        Point bent = a.Stride == 0 || (a.IsOnTangent && b.Stride > a.Stride) ? b : a;
        _alpha = 0;
        if (bent.Stride == 0)
        {
            return _above / MostGrowth;
        }

        if (bent.IsOnTangent)
        {
            return double.PositiveInfinity;
        }

        // A fall steeper than the rise fits no symmetric V.
        _sharpness = bent.Rise > -bent.Stride ? _sharpness : 0;
        _alpha = bent.Shortfall / ((bent.Stride * bent.Stride) - (_sharpness * bent.Rise * bent.Rise));
        return 1 / (2 * _alpha);
    }

    /// <summary>A stride, with its gain in units of the slope.</summary>
    private readonly record struct Point(double Stride, double Rise)
    {
        public double Shortfall => Stride - Rise;

        public bool IsOnTangent => Shortfall < Straight * Stride;
    }
}
