namespace PeakTrack.Algorithms.Model;

/// <summary>What a process learns about its function, each with a normal prior. All but velocities are logarithms.</summary>
internal sealed class Parameters
{
    /// <summary>
    /// How much the function ages in one usual interval, and in one jump; at an age of 1, its moving part is renewed.
    /// </summary>
    public const int Rate = 0, Jump = 1;

    /// <summary>The odds of the moving part against the still one; the variances of a wandering level and of the noise.</summary>
    public const int Moving = 2, Level = 3, Noise = 4;

    /// <summary>The odds of the part that is a sum over the variables, and how much finer its detail is.</summary>
    public const int Additive = 5, Detail = 6;

    /// <summary>Where the warp bends, in the values' own unit.</summary>
    public const int Knee = 7;

    /// <summary>The number of hills that have a velocity of their own, beside that of the whole.</summary>
    public const int Paths = 4;

    /// <summary>Less noise than this, as a share of the variance, would leave the inverse to rounding.</summary>
    public const double LeastNoise = 1e-8;

    private const int FirstLength = 8;

    // The priors' centres and widths, chosen on functions that drift by their own width in some hundreds of evaluations.
    private const double UsualLength = 16;
    private const double LengthWidth = 0.4;
    private const double LengthSpread = 0.4;
    private const double UsualRate = 0.007;
    private const double RateWidth = 0.5;
    private const double UsualJump = 0.3;
    private const double UsualMoving = -0.2;
    private const double MovingWidth = 0.4;
    private const double UsualLevel = -3.5;
    private const double UsualNoise = -6;
    private const double NoiseWidth = 3;
    private const double UsualAdditive = -2;
    private const double AdditiveWidth = 1.5;
    private const double UsualDetail = 1;
    private const double UsualKnee = 0.5;
    private const double KneeWidth = 1;
    private const double SpeedWidth = 4;
    private const double PathWidth = 5;

    // How far the rate and the knee may fall below their priors' centres. Samples crowd about one top, whose calm and whose
    // fine detail would otherwise be taken for the whole function's.
    private const double LeastRate = 1.2;
    private const double LeastKnee = 1.5;

    // Strides of the ascent, in widths of the prior. The least one lets a parameter follow a function that changes.
    private const double FirstStride = 0.2;
    private const double LeastStride = 0.02;
    private const double LongestStride = 0.5;

    private readonly int _dimension;
    private readonly double[] _centres, _widths, _strides;

    public Parameters(int dimension, Mechanism without)
    {
        _dimension = dimension;
        _centres = [Elementary.Log(UsualRate), Elementary.Log(UsualJump), UsualMoving, UsualLevel, UsualNoise, UsualAdditive,
            UsualDetail, 0,
            .. Enumerable.Repeat(Elementary.Log(UsualLength * Math.Sqrt(dimension)), dimension),
                .. new double[dimension * (1 + Paths)]];
        _widths = [RateWidth, 1, MovingWidth, 1.5, NoiseWidth, AdditiveWidth, 1, KneeWidth,
            .. Enumerable.Repeat(LengthWidth, dimension),
            .. Enumerable.Repeat(without == Mechanism.Velocity ? 0 : SpeedWidth, dimension),
            .. Enumerable.Repeat(without is Mechanism.Velocity or Mechanism.Paths ? 0 : PathWidth, dimension * Paths)];
        if (without == Mechanism.Additive)
        {
            (_centres[Additive], _widths[Additive]) = (-30, 0);
        }

        _widths[Knee] = without == Mechanism.Warp ? 0 : KneeWidth;
        Values = [.. _centres];
        _strides = [.. _centres.Select(_ => FirstStride)];
    }

    public double[] Values { get; }

    public static int Length(int j) => FirstLength + j;

    /// <summary>Path 0 is the whole function's. The unit is percent of the range for each unit of age.</summary>
    public int Velocity(int path, int j) => FirstLength + (_dimension * (1 + path)) + j;

    public double Exp(int index) => Elementary.Exp(Values[index]);

    public double Share(int index) => 1 / (1 + Elementary.Exp(-Values[index]));

    /// <summary>Ties the knee to the spread of the values. A fixed knee lies so far out that it only tames wild values.</summary>
    public void ScaleKnee(double spread, bool isFixed)
    {
        isFixed |= _widths[Knee] == 0;
        double before = _centres[Knee];
        _centres[Knee] = Elementary.Log(spread) + (isFixed ? 3 : UsualKnee);
        bool restarts = isFixed || before == 0 || Math.Abs(_centres[Knee] - before) > 3;
        Values[Knee] = restarts ? _centres[Knee] : Math.Clamp(Values[Knee], _centres[Knee] - LeastKnee, _centres[Knee] + 4);
    }

    /// <summary>Starts a path anew, with the velocity of the whole.</summary>
    public void ClearPath(int path) => Values.AsSpan(Velocity(path, 0), _dimension).Clear();

    /// <summary>One step up the posterior by Rprop, which needs only signs, so that no step has to be checked.</summary>
    public void Ascend(ReadOnlySpan<double> likelihoodGradient)
    {
        double common = 0;
        for (int j = 0; j < _dimension; j++)
        {
            common += (Values[Length(j)] - _centres[Length(j)]) / _dimension;
        }

        for (int p = 0; p < Values.Length; p++)
        {
            if (_widths[p] == 0)
            {
                continue;
            }

            // The lengths vary together more than apart, so that many variables do not need many more points.
            double offset = Values[p] - _centres[p];
            double pull = p >= FirstLength && p < Length(_dimension)
                ? (common / (_dimension * LengthWidth * LengthWidth)) + ((offset - common) / (LengthSpread * LengthSpread))
                : offset / (_widths[p] * _widths[p]);
            double slope = likelihoodGradient[p] - pull;
            if (slope is > 0 or < 0)
            {
                double lowest = p == Rate ? -LeastRate : -8 * _widths[p];
                double stride = Math.Abs(_strides[p]) * (slope * _strides[p] > 0 ? 1.2 : 0.5);
                _strides[p] = Math.CopySign(Math.Clamp(stride, LeastStride, LongestStride), slope);
                Values[p] = _centres[p] + Math.Clamp(offset + (_strides[p] * _widths[p]), lowest, 5 * _widths[p]);
            }
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(Values);
        checkpoint.Keep(_centres);
        checkpoint.Keep(_strides);
    }
}
