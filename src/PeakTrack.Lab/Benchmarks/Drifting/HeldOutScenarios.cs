using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Problems of many shapes, scales and rhythms. Their numbers define them, and were fitted to no algorithm.</summary>
internal static class HeldOutScenarios
{
    public static Scenario[] All { get; } =
    [
        new(DriftingProblem.Rivals, 2, Rivals),
        new(DriftingProblem.Crowd, 4, Crowd),
        new(DriftingProblem.Cones, 3, Cones),
        new(DriftingProblem.Jump, 3, Jump),
        new(DriftingProblem.Valley, 3, Valley),
        new(DriftingProblem.Tide, 3, Tide),
        new(DriftingProblem.Gain, 5, Gain),
        new(DriftingProblem.Ripples, 2, Ripples),
        new(DriftingProblem.Edge, 10, Edge),
    ];

    private static double Wave(double time, double cycles, double phase) => Math.Sin(Math.Tau * ((cycles * time) + phase));

    /// <summary>Each coordinate swings about its home, with a phase and a pace of its own that the key decides.</summary>
    private static double[] Wander(double[] home, double reach, double cycles, int key, double time)
    {
        RandomSource random = new(key);
        return [.. home.Select(middle => middle + (reach * Wave(time, cycles * random.Uniform(0.6, 1.4), random.Uniform())))];
    }

    private static Surface Rivals(double time) => Surface.Sum(
    [
        new(50 + (20 * Wave(time, 1, 0)), Wander([0.22, 0.25], 0.12, 1, 1, time), [40, 40]),
        new(50 + (20 * Wave(time, 1, 0.33)), Wander([0.78, 0.3], 0.12, 0.7, 2, time), [70, 30]),
        new(50 + (20 * Wave(time, 1, 0.67)), Wander([0.5, 0.8], 0.12, 1.4, 3, time), [25, 90]),
    ]);

    private static Surface Crowd(double time) => Surface.Sum(
    [
        new(1 + (0.4 * Wave(time, 0.8, 0.1)), Wander([0.2, 0.25, 0.3, 0.75], 0.1, 0.5, 4, time), [20, 8, 14, 5]),
        new(1 + (0.4 * Wave(time, 1.3, 0.5)), Wander([0.8, 0.2, 0.7, 0.7], 0.1, 1, 5, time), [6, 24, 10, 16]),
        new(1 + (0.4 * Wave(time, 0.5, 0.8)), Wander([0.75, 0.8, 0.25, 0.3], 0.1, 0.8, 6, time), [12, 12, 30, 6]),
        new(0.9 + (0.4 * Wave(time, 1.7, 0.3)), Wander([0.25, 0.75, 0.8, 0.25], 0.1, 1.5, 7, time), [9, 18, 7, 22]),
        new(0.7, Wander([0.45, 0.15, 0.2, 0.15], 0.1, 0.3, 8, time), [10, 16, 10, 16]),
    ]);

    private static Surface Cones(double time) => Surface.Highest(
    [
        new(700 - (300 * time), Wander([0.25, 0.3, 0.7], 0.15, 0.6, 9, time), [3, 3, 3]),
        new(400 + (300 * time), Wander([0.75, 0.7, 0.65], 0.15, 0.9, 10, time), [6, 2, 4]),
        new(500 + (150 * Wave(time, 1, 0.75)), Wander([0.55, 0.3, 0.2], 0.15, 1.2, 11, time), [2, 7, 5]),
    ], squared => 1 - Math.Sqrt(squared));

    /// <summary>The first jump is short, the second swaps the hills' heights, and the third goes far.</summary>
    private static Surface Jump(double time)
    {
        (double[] High, double[] Low) centres = time switch
        {
            < 0.22 => ([0.3, 0.7, 0.4], [0.8, 0.25, 0.7]),
            < 0.5 => ([0.42, 0.6, 0.3], [0.8, 0.25, 0.7]),
            < 0.81 => ([0.8, 0.25, 0.7], [0.42, 0.6, 0.3]),
            _ => ([0.15, 0.2, 0.85], [0.6, 0.85, 0.2]),
        };
        return Surface.Highest(
            [new(8, centres.High, [30, 20, 40]), new(5, centres.Low, [25, 25, 25])], squared => 1 / (1 + squared));
    }

    private static Surface Valley(double time)
    {
        double[] top = Wander([0.5, 0.4, 0.5], 0.15, 0.7, 12, time);
        return new Surface(x =>
        {
            double along = x[0] - top[0], across = x[1] - top[1] - (2 * along * along), aslant = x[2] - top[2] - (0.7 * along);
            return -Math.Log(1 + (25 * along * along) + (900 * across * across) + (200 * aslant * aslant));
        }, () => [top]);
    }

    private static Surface Tide(double time)
    {
        Hill bowl = new(10_000 + (3 * Wave(time, 3.5, 0)), Wander([0.6, 0.35, 0.55], 0.2, 0.5, 13, time), [6, 3, 1.5]);
        return new Surface(x => bowl.Height - bowl.SquaredDistance(x), () => [bowl.Centre]);
    }

    private static Surface Gain(double time) => Surface.Sum(
        [new(1e-6 * (1.4 + Wave(time, 5, 0)), Wander([0.4, 0.65, 0.5, 0.3, 0.6], 0.12, 0.6, 14, time), [9, 4, 12, 2, 6])]);

    /// <summary>Only the highest of its many tops is listed.</summary>
    private static Surface Ripples(double time)
    {
        double[] top = Wander([0.5, 0.5], 0.2, 1.5, 15, time);
        static double Profile(double offset) => (0.1 * Wave(offset, 5, 0.25)) - (4 * offset * offset);
        return new Surface(x => Profile(x[0] - top[0]) + Profile(x[1] - top[1]), () => [top]);
    }

    private static Surface Edge(double time)
    {
        double[] centre = Wander([0.95, 0.4, 0.05, 0.6, 0.3, 1, 0.5, 0.7, 0.2, 0.5], 0.2, 0.5, 16, time);
        Hill bowl = new(0, centre, [4, 8, 2, 4, 1, 0.5, 0.25, 0.1, 0.02, 0]);
        return new Surface(
            x => -0.01 * Math.Sqrt(0.05 + bowl.SquaredDistance(x)), () => [[.. centre.Select(x => Math.Clamp(x, 0, 1))]]);
    }
}
