using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>The multi-swarm whose charged particles repel each other, and so never converge. The default is 10(5+5+).</summary>
public sealed record Mcpso : MultiSwarm
{
    /// <summary>Closer than this, the force between two particles is left out.</summary>
    private const double Singularity = 1e-9;

    private static readonly Motion Flight = SwarmMoves.Constricted with { MaxSpeed = Optimizer.BoxSize / 5 };

    /// <inheritdoc/>
    public override string Name => "mcpso";

    /// <inheritdoc/>
    public override string Description => "Multi-swarm with charged particles, exclusion and anti-convergence (Blackwell and Branke)";

    /// <summary>Q, from the authors' fit: cloud size = 4.9 Q^0.6.</summary>
    internal override double Cloud => Elementary.Pow(Shift / 4.9, 1 / 0.6);

    internal override void MoveInCloud(Swarm swarm, int i, ReadOnlySpan<double> best, double cloud, RandomSource random)
    {
        // The repulsion acts outside the constriction. It goes in divided by the inertia, by which the flight multiplies it.
        double strength = cloud * cloud / Flight.Inertia;
        Span<double> x = swarm.Position(i), velocity = swarm.Velocity(i);
        for (int k = Neutrals; k < swarm.Count; k++)
        {
            ReadOnlySpan<double> other = swarm.Position(k);
            double distance = Geometry.Distance(x, other);
            if (distance >= Singularity)
            {
                double push = strength / (distance * distance * distance);
                for (int j = 0; j < x.Length; j++)
                {
                    velocity[j] += push * (x[j] - other[j]);
                }
            }
        }

        swarm.Fly(i, best, Flight);
    }
}
