using PeakTrack.Lab.Landscapes;
using static PeakTrack.Lab.Benchmarks.BbobBlocks;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>One instance of a BBOB function, negated. The symbols and numbers are those of INRIA's report RR-6829.</summary>
internal sealed class BbobLandscape : Landscape
{
    private const long InstanceStride = 10_000, SecondSeed = 1_000_000;
    private const double SchwefelOptimum = 4.2096874637, SchwefelDepth = 418.9828872724339;

    private static readonly double WeierstrassAtZero = Waves(0);

    private readonly int _function, _size;
    private readonly double _minimum, _rosenbrockScale;
    private readonly double[] _optimum;
    private readonly double[][] _r, _q;
    private readonly GallagherPeaks? _gallagher;

    public BbobLandscape(int function, int dimension, int instance, int budget)
        : base(SearchSpace.Cube(dimension, -Bound, Bound), budget, 1)
    {
        // Functions 4 and 18 are variants of the ones before them, and share their instances.
        long seed = (function is 4 or 18 ? function - 1 : function) + (InstanceStride * instance);
        (_function, _size, _rosenbrockScale) = (function, dimension, Math.Max(1, Math.Sqrt(dimension) / 8));
        (_r, _q) = (BbobRandom.Rotation(seed + SecondSeed, dimension), BbobRandom.Rotation(seed, dimension));
        double hundredths = 10000 * BbobRandom.Normal(seed, 1)[0] / BbobRandom.Normal(seed + 1, 1)[0];
        _minimum = Math.Clamp(Round(hundredths) / 100, -1000, 1000);
        _gallagher = function switch
        {
            21 => new GallagherPeaks(seed, _q, count: 101, spread: 5, firstCondition: Math.Sqrt(1000)),
            22 => new GallagherPeaks(seed, _q, count: 21, spread: 4.9, firstCondition: 1000),
            _ => null,
        };
        _optimum = _gallagher?.Summit ?? PlaceOptimum(seed);
    }

    public override double OptimumValue => -_minimum;

    public override double Evaluate(ReadOnlySpan<double> point)
    {
        double[] x = point.ToArray();
        return -(Excess(x, x.Map((v, j) => v - _optimum[j])) + _minimum);
    }

    public override void Change()
    {
    }

    public override IReadOnlyList<Peak> GetPeaks() => [new Peak(1, _optimum, OptimumValue)];

    private static double Waves(double v)
    {
        double sum = 0;
        for (double amplitude = 1, frequency = 1, k = 0; k < 12; k++, amplitude /= 2, frequency *= 3)
        {
            sum += amplitude * Math.Cos(2 * Math.PI * frequency * (v + 0.5));
        }

        return sum;
    }

    private static double Teeth(double v)
    {
        double sum = 0;
        for (double power = 2, k = 0; k < 32; k++, power *= 2)
        {
            sum += Math.Abs((power * v) - Round(power * v)) / power;
        }

        return sum;
    }

    private static double Discus(double[] z) => (1e6 * Square(z[0])) + Squares(z.AsSpan(1));

    private static double BentCigar(double[] z) => Square(z[0]) + (1e6 * Squares(z.AsSpan(1)));

    private static double SharpRidge(double[] z) => Square(z[0]) + (100 * Math.Sqrt(Squares(z.AsSpan(1))));

    private static double Schaffer(double[] z) => Square(z.Zip(z.Skip(1), (v, next) => (v * v) + (next * next))
        .Average(r => Math.Pow(r, 0.25) * (1 + Square(Math.Sin(50 * Math.Pow(r, 0.1))))));

    private double[] PlaceOptimum(long seed)
    {
        double[] usual = BbobRandom.Position(seed, _size);
        return _function switch
        {
            4 => usual.Map((v, j) => j % 2 == 0 ? Math.Abs(v) : v),
            5 => usual.Map((v, _) => Math.CopySign(Bound, v)),
            8 => usual.Map((v, _) => 0.75 * v),
            9 or 19 => [.. Matrices.Transpose(_q).Select(column => column.Sum() / (2 * _rosenbrockScale))],
            12 => BbobRandom.Position(seed + SecondSeed, _size),
            20 => BbobRandom.Uniform(seed, _size).Map((u, _) => Math.CopySign(SchwefelOptimum / 2, u - 0.5)),
            24 => BbobRandom.Normal(seed, _size).Map((v, _) => Math.CopySign(1.25, v)),
            _ => usual,
        };
    }

    /// <summary>How far the function is above its minimum at x, which is y away from the optimum.</summary>
    private double Excess(double[] x, double[] y) => _function switch
    {
        1 => Squares(y),
        2 => Ellipsoid(y.Oscillate(), 1e6),
        3 => Rastrigin(y.Oscillate().Skew(0.2).Stretch(10)),
        4 => Rastrigin(y.Oscillate().Stretch(10).Map((v, j) => j % 2 == 0 && v > 0 ? 10 * v : v)) + (100 * Penalty(x)),
        5 => x.Total((v, j) => Math.Pow(10, Place(j, _size)) * Math.Max(0, Bound - (v * Math.Sign(_optimum[j])))),
        6 => Math.Pow(Oscillate(Squares(Condition(y, 10).Map((v, j) => v * _optimum[j] > 0 ? 100 * v : v))), 0.9),
        7 => StepEllipsoid(y.Turn(_q).Stretch(10)) + Penalty(x),
        8 => RosenbrockTerms(y.Map((v, _) => (_rosenbrockScale * v) + 1)).Sum(),
        9 => TurnedRosenbrockTerms(x).Sum(),
        10 => Ellipsoid(y.Turn(_r).Oscillate(), 1e6),
        11 => Discus(y.Turn(_r).Oscillate()),
        12 => BentCigar(y.Turn(_r).Skew(0.5).Turn(_r)),
        13 => SharpRidge(Condition(y, 10)),
        14 => Math.Sqrt(y.Turn(_r).Total((v, j) => Math.Pow(Math.Abs(v), 2 + (4 * Place(j, _size))))),
        15 => Rastrigin(Condition(y.Turn(_r).Oscillate().Skew(0.2), 10)),
        16 => (10 * Math.Pow(Condition(y.Turn(_r).Oscillate(), 0.01).Average(Waves) - WeierstrassAtZero, 3))
            + (10 * Penalty(x) / _size),
        17 or 18 => Schaffer(y.Turn(_r).Skew(0.5).Turn(_q).Stretch(_function == 17 ? 10 : 1000)) + (10 * Penalty(x)),
        19 => 10 + (10 * TurnedRosenbrockTerms(x).Average(term => (term / 4000) - Math.Cos(term))),
        20 => Schwefel(Mirror(x).Map((v, _) => v - SchwefelOptimum)),
        21 or 22 => _gallagher!.Evaluate(x),
        23 => Katsuura(Condition(y, 100)) + Penalty(x),
        _ => Lunacek(Mirror(x)) + (10000 * Penalty(x)),
    };

    /// <summary>R Λ(α) Q v.</summary>
    private double[] Condition(double[] v, double alpha) => v.Turn(_q).Stretch(alpha).Turn(_r);

    /// <summary>Twice the point, mirrored so that the optimum's coordinates are positive.</summary>
    private double[] Mirror(double[] x) => x.Map((v, j) => 2 * Math.Sign(_optimum[j]) * v);

    private IEnumerable<double> TurnedRosenbrockTerms(double[] x) =>
        RosenbrockTerms(x.Turn(_q).Map((v, _) => (_rosenbrockScale * v) + 0.5));

    private double StepEllipsoid(double[] a)
    {
        double[] steps = a.Map((v, _) => Math.Abs(v) > 0.5 ? Round(v) : Round(10 * v) / 10);
        return 0.1 * Math.Max(Math.Abs(a[0]) / 10000, Ellipsoid(steps.Turn(_r), 100));
    }

    private static double Schwefel(double[] a)
    {
        double[] z = a.Map((v, j) => j == 0 ? v : v + (a[j - 1] / 4)).Stretch(10).Map((v, _) => 100 * (v + SchwefelOptimum));
        double outside = z.Sum(v => Square(Math.Max(0, Math.Abs(v) - 500)));
        return 0.01 * (SchwefelDepth - z.Average(v => v * Math.Sin(Math.Sqrt(Math.Abs(v)))) + outside);
    }

    private double Katsuura(double[] z)
    {
        double exponent = 10 / Math.Pow(_size, 1.2);
        double product = z.Map((v, j) => Math.Pow(1 + ((j + 1) * Teeth(v)), exponent)).Aggregate((left, right) => left * right);
        return 10 * (product - 1) / Square(_size);
    }

    private double Lunacek(double[] a)
    {
        double s = 1 - (1 / ((2 * Math.Sqrt(_size + 20)) - 8.2)), mu = -Math.Sqrt(5.25 / s);
        double[] near = a.Map((v, _) => v - 2.5);
        return Math.Min(Squares(near), _size + (s * a.Sum(v => Square(v - mu)))) + Ripples(Condition(near, 100));
    }
}
