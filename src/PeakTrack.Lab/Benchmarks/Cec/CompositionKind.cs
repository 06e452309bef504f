using PeakTrack.Lab.Landscapes;
using static PeakTrack.Lab.Benchmarks.BaseFunction;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A component of a composition function: its formula, its stretch λ and its reach σ.</summary>
internal readonly record struct Component(BaseFunction Function, double Stretch, double Reach = 1);

/// <summary>One of the composition functions CF1 to CF4, in a number of variables.</summary>
internal sealed record CompositionKind(int Number, int Dimension)
{
    private static readonly Component[][] Table =
    [
        [new(Griewank, 1), new(Griewank, 1), new(Weierstrass, 8), new(Weierstrass, 8), new(Sphere, 1 / 5.0), new(Sphere, 1 / 5.0)],
        [
            new(Rastrigin, 1), new(Rastrigin, 1), new(Weierstrass, 10), new(Weierstrass, 10),
            new(Griewank, 1 / 10.0), new(Griewank, 1 / 10.0), new(Sphere, 1 / 7.0), new(Sphere, 1 / 7.0),
        ],
        [
            new(GriewankRosenbrock, 1 / 4.0), new(GriewankRosenbrock, 1 / 10.0), new(Weierstrass, 2, 2), new(Weierstrass, 1, 2),
            new(Griewank, 2, 2), new(Griewank, 5, 2),
        ],
        [
            new(Rastrigin, 4), new(Rastrigin, 1), new(GriewankRosenbrock, 4), new(GriewankRosenbrock, 1),
            new(Weierstrass, 1 / 10.0), new(Weierstrass, 1 / 5.0, 2), new(Griewank, 1 / 10.0, 2), new(Griewank, 1 / 40.0, 2),
        ],
    ];

    public static Interval Box { get; } = new(-5, 5);

    public Component[] Components => Table[Number - 1];

    /// <summary>The file of its rotations; null if it has none.</summary>
    public string? MatrixFile => Number > 2 ? $"CF{Number}_M_D{Dimension}.dat" : null;
}
