using System.Runtime.CompilerServices;
using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>The ways in which the comparison algorithms move particles.</summary>
internal static class SwarmMoves
{
    /// <summary>The limit of a fresh particle's velocity components, where the algorithm names no other.</summary>
    public const double FreshSpeed = Optimizer.BoxSize / 2;

    /// <summary>
    /// Clerc's constriction, χ (v + 2.05 u (p − x) + 2.05 u′ (g − x)), multiplied out. It needs no speed limit.
    /// </summary>
    public static Motion Constricted { get; } = new(0.729843788, 0.729843788 * 2.05, 0.729843788 * 2.05, double.MaxValue);

    /// <summary>
    /// Makes a particle fresh: a random point, not yet evaluated, and a random velocity up to <paramref name="speed"/>.
    /// </summary>
    public static void Scatter(this Swarm swarm, int i, double speed, RandomSource random)
    {
        swarm.Reinitialize(i);
        random.FillUniform(swarm.Velocity(i), -speed, speed);
    }

    public static void ScatterAll(this Swarm swarm, double speed, RandomSource random)
    {
        for (int i = 0; i < swarm.Count; i++)
        {
            swarm.Scatter(i, speed, random);
        }
    }

    /// <summary>The flight of <see cref="Swarm.FlyAll"/> for one particle, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fly(this Swarm swarm, int i, ReadOnlySpan<double> guide, in Motion motion)
    {
        (double inertia, double cognitive, double social, double limit) =
            (motion.Inertia, motion.Cognitive * Swarm.ToUnit, motion.Social * Swarm.ToUnit, motion.MaxSpeed);
        Span<double> x = swarm.Position(i), v = swarm.Velocity(i)[..x.Length], p = swarm.Best(i)[..x.Length];
        guide = guide[..x.Length];
        RandomSource random = swarm.Random;
        for (int j = 0; j < x.Length; j++)
        {
            ulong bits = random.NextBits();
            double speed = (inertia * v[j]) + (cognitive * (long)(bits >> 32) * (p[j] - x[j]))
                + (social * (long)(uint)bits * (guide[j] - x[j]));
            speed = double.MinNative(double.MaxNative(speed, -limit), limit);
            double target = x[j] + speed;
            double reached = x[j] = Geometry.Clamp(target);
            v[j] = reached == target ? speed : 0;
        }
    }

    /// <summary>One PSO step toward another particle's personal best.</summary>
    public static void Follow(this Swarm swarm, int i, int guide, in Motion motion) =>
        swarm.Follow(i, swarm.Best(guide), swarm.BestValues[guide], motion);

    /// <summary>
    /// One PSO step. A guide that has seen only failures leads nowhere, so the particle tries a random point instead.
    /// </summary>
    public static void Follow(this Swarm swarm, int i, ReadOnlySpan<double> guide, double guideValue, in Motion motion)
    {
        if (guideValue == Score.Failed)
        {
            swarm.Reinitialize(i);
        }
        else
        {
            swarm.Fly(i, guide, motion);
        }
    }

    /// <summary>Moves a particle to a point of a ball, uniform by volume.</summary>
    public static void JumpIntoBall(this Swarm swarm, int i, ReadOnlySpan<double> centre, double radius, RandomSource random) =>
        swarm.JumpOntoSphere(i, centre, radius * Elementary.Pow(random.Uniform(), 1.0 / swarm.Dimension), random);

    public static void JumpOntoSphere(this Swarm swarm, int i, ReadOnlySpan<double> centre, double radius, RandomSource random)
    {
        random.FillDirection(swarm.Position(i));
        Stretch(swarm.Position(i), centre, radius);
    }

    public static void JumpIntoCube(this Swarm swarm, int i, ReadOnlySpan<double> centre, double halfWidth, RandomSource random) =>
        FillFromCube(swarm.Position(i), centre, halfWidth, random);

    public static void FillFromCube(Span<double> point, ReadOnlySpan<double> centre, double halfWidth, RandomSource random)
    {
        random.FillUniform(point, -1, 1);
        Stretch(point, centre, halfWidth);
    }

    /// <summary>A Brownian move: a normal step from the centre in each coordinate.</summary>
    public static void JumpNormally(this Swarm swarm, int i, ReadOnlySpan<double> centre, double deviation, RandomSource random)
    {
        foreach (ref double coordinate in swarm.Position(i))
        {
            coordinate = random.Normal();
        }

        Stretch(swarm.Position(i), centre, deviation);
    }

    /// <summary>The largest range that some particles' positions have in any coordinate.</summary>
    public static double Spread(this Swarm swarm, ReadOnlySpan<int> particles)
    {
        double spread = 0;
        for (int j = 0; j < swarm.Dimension; j++)
        {
            (double low, double high) = (Optimizer.BoxSize, 0);
            foreach (int i in particles)
            {
                double coordinate = swarm.Position(i)[j];
                (low, high) = (double.MinNative(low, coordinate), double.MaxNative(high, coordinate));
            }

            spread = Math.Max(spread, high - low);
        }

        return spread;
    }

    private static void Stretch(Span<double> offset, ReadOnlySpan<double> centre, double scale)
    {
        for (int j = 0; j < offset.Length; j++)
        {
            offset[j] = Geometry.Clamp(centre[j] + (scale * offset[j]));
        }
    }
}
