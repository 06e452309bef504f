using System.Numerics;
using System.Runtime.CompilerServices;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The formula of a component. Each is 0 at the origin and positive elsewhere.</summary>
internal enum BaseFunction
{
    Sphere,
    Rastrigin,
    Griewank,
    Weierstrass,
    GriewankRosenbrock,
    Ackley,
}

/// <summary>
/// Evaluates the base functions with one coordinate in each vector lane. They are written with 1 − cos 2a = 2 sin² a, which
/// keeps their precision near the optimum.
/// </summary>
internal sealed class BaseFunctions(int dimension)
{
    private readonly Vector<double>[] _terms = VectorMath.Allocate(dimension), _next = VectorMath.Allocate(dimension);
    private readonly Vector<double>[] _griewankTurns =
        VectorMath.Pack([.. Enumerable.Range(1, dimension).Select(j => 1 / (2 * Math.PI * Math.Sqrt(j)))]);

    /// <summary>A value that the function does not exceed within that distance of the origin.</summary>
    public double Ceiling(BaseFunction function, double radius) => function switch
    {
        BaseFunction.Weierstrass => 4 * dimension,
        BaseFunction.GriewankRosenbrock => dimension * (2 + (Math.Pow(401 * Math.Pow(radius + 1, 4), 2) / 4000)),
        _ => (radius * radius) + (20 * dimension),
    };

    public double Evaluate(BaseFunction function, Vector<double>[] z) => function switch
    {
        BaseFunction.Sphere => Sphere(z),
        BaseFunction.Rastrigin => Rastrigin(z),
        BaseFunction.Griewank => Griewank(z),
        BaseFunction.Weierstrass => Weierstrass(z),
        BaseFunction.Ackley => Ackley(z),
        _ => GriewankRosenbrock(z),
    };

    /// <summary>Σ 2^(1−k) sin²(π 3^k z) for <paramref name="count"/> terms, given the first term's sine and weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Harmonics(Vector<double> sine, double weight, int count)
    {
        Vector<double> sum = Vector<double>.Zero;
        for (int k = 0; k < count; k++, weight *= 0.5)
        {
            Vector<double> square = sine * sine;
            sum = Vector.FusedMultiplyAdd(square, new(weight), sum);
            sine *= Vector.FusedMultiplyAdd(square, new(-4.0), new(3.0));
        }

        return sum;
    }

    private double Sphere(Vector<double>[] z)
    {
        for (int i = 0; i < z.Length; i++)
        {
            _terms[i] = z[i] * z[i];
        }

        return _terms.SumLanes(dimension);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double Rastrigin(Vector<double>[] z)
    {
        for (int i = 0; i < z.Length; i++)
        {
            Vector<double> sine = VectorMath.SinPi(z[i]);
            _terms[i] = (z[i] * z[i]) + (sine * sine * 20);
        }

        return _terms.SumLanes(dimension);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double Griewank(Vector<double>[] z)
    {
        for (int i = 0; i < z.Length; i++)
        {
            Vector<double> sine = VectorMath.SinPi(z[i] * _griewankTurns[i]);
            _terms[i] = Vector<double>.One - (sine * sine * 2);
        }

        double cosines = 1;
        foreach (double cosine in _terms.Lanes()[..dimension])
        {
            cosines *= cosine;
        }

        return 1 - cosines + (Sphere(z) / 4000);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double Ackley(Vector<double>[] z)
    {
        double bowl = 20 * (1 - Math.Exp(-0.2 * Math.Sqrt(Sphere(z) / dimension)));
        for (int i = 0; i < z.Length; i++)
        {
            Vector<double> sine = VectorMath.SinPi(z[i]);
            _terms[i] = sine * sine * 2;
        }

        return bowl + (Math.E * (1 - Math.Exp(-_terms.SumLanes(dimension) / dimension)));
    }

    /// <summary>
    /// Three sines a coordinate in place of 21, by sin 3a = sin a (3 − 4 sin² a). Each tripling can multiply the rounding error
    /// by 9, so the chain starts afresh at k = 5 and k = 12.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double Weierstrass(Vector<double>[] z)
    {
        for (int i = 0; i < z.Length; i++)
        {
            _terms[i] = Harmonics(VectorMath.SinPi(z[i]), 2, 5)
                + Harmonics(VectorMath.SinPi(z[i] * 243), 2.0 / (1 << 5), 7)
                + Harmonics(VectorMath.SinPi(z[i] * 531_441), 2.0 / (1 << 12), 9);
        }

        return _terms.SumLanes(dimension);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private double GriewankRosenbrock(Vector<double>[] z)
    {
        Span<double> coordinates = z.Lanes()[..dimension], next = _next.Lanes();
        coordinates[1..].CopyTo(next);
        next[dimension - 1] = coordinates[0];
        for (int i = 0; i < z.Length; i++)
        {
            Vector<double> a = z[i] + Vector<double>.One, valley = (a * a) - (_next[i] + Vector<double>.One);
            Vector<double> q = (valley * valley * 100) + (z[i] * z[i]), sine = VectorMath.SinPi(q * (1 / (2 * Math.PI)));
            _terms[i] = (q * q * (1 / 4000.0)) + (sine * sine * 2);
        }

        return _terms.SumLanes(dimension);
    }
}
