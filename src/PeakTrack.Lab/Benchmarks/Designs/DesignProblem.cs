namespace PeakTrack.Lab.Benchmarks;

/// <summary>A cost to minimize while no constraint is above 0, with its minimum and a feasible point that has it.</summary>
internal sealed record DesignProblem(
    string Name, Func<ReadOnlySpan<double>, (double Cost, double[] Constraints)> Formula, (double Low, double High)[] Bounds,
    double Minimum, double[] Best)
{
    /// <summary>The problems, in the order of their numbers.</summary>
    public static IReadOnlyList<DesignProblem> All { get; } =
    [
        new("spring", DesignFormulas.Spring, [(0.05, 2), (0.25, 1.3), (2, 15)],
            0.01266523278, [0.05168906112947, 0.3567177408921, 11.28896569054]),
        new("welded beam", DesignFormulas.WeldedBeam, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
            1.724852308, [0.2057296396903, 3.470488667988, 9.036623910729, 0.205729639789]),
        new("pressure vessel", DesignFormulas.PressureVessel, [(0.0625, 6.1875), (0.0625, 6.1875), (10, 200), (10, 200)],
            5885.332773, [0.7781686414867, 0.3846491627353, 40.31961872439, 200]),
        new("speed reducer", DesignFormulas.SpeedReducer,
            [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
            2994.471066, [3.50000000035, 0.7, 17, 7.3, 7.715319912444, 3.350214666208, 5.286654465157]),
        new("g07", DesignFormulas.G07, [.. Enumerable.Repeat((-10.0, 10.0), 10)], 24.30620906,
        [
            2.1719963738, 2.363682967042, 8.773925736606, 5.095984483795, 0.990654759374, 1.430573968949, 1.321644213295,
            9.82872581216, 8.280091676582, 8.375926663346,
        ]),

        // The textbook's areas start at 0, where the stresses are undefined.
        new("three-bar truss", DesignFormulas.Truss, [(0.001, 1), (0.001, 1)], 263.8958433, [0.7886751347379, 0.4082482903212]),
        new("cantilever beam", DesignFormulas.Cantilever, [.. Enumerable.Repeat((0.01, 100.0), 5)],
            1.33995636, [6.016015831519, 5.30917381485, 4.494329556561, 3.50147499165, 2.152665431006]),
        new("g04", DesignFormulas.G04, [(78, 102), (33, 45), (27, 45), (27, 45), (27, 45)],
            -30665.53868, [78, 33, 29.99525602616, 45, 36.77581290529]),
        new("g06", DesignFormulas.G06, [(13, 100), (0, 100)], -6961.813876, [14.0950000001, 0.8429607894199]),
        new("g09", DesignFormulas.G09, [.. Enumerable.Repeat((-10.0, 10.0), 7)], 680.6300573,
            [2.330499380608, 1.951372363824, -0.4775413732713, 4.365726252248, -0.6244869568391, 1.038131006199, 1.594226714193]),
        new("g24", DesignFormulas.G24, [(0, 3), (0, 4)], -5.508013272, [2.329520197478, 3.178493074018]),
    ];

    public SearchSpace Space => new(Bounds.Select((range, j) => new Variable($"x{Text.Of(j + 1)}", range.Low, range.High)));

    /// <summary>Each of the costs is highest at a corner of its box.</summary>
    public double FindHighestCorner() => Enumerable.Range(0, 1 << Bounds.Length)
        .Max(corner => Formula([.. Bounds.Select((range, j) => ((corner >> j) & 1) == 0 ? range.Low : range.High)]).Cost);
}
