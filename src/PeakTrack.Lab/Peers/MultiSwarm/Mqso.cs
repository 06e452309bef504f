using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;
using PeakTrack.Lab.Peers;

namespace PeakTrack.Lab;

/// <summary>
/// The multi-swarm whose quantum particles jump about in a ball around the swarm's best. The default is 10(5+5q).
/// </summary>
public sealed record Mqso : MultiSwarm
{
    /// <inheritdoc/>
    public override string Name => "mqso";

    /// <inheritdoc/>
    public override string Description => "Multi-swarm with quantum particles, exclusion and anti-convergence (Blackwell and Branke)";

    /// <summary>The cloud's radius is half the expected shift.</summary>
    internal override double Cloud => 0.5 * Shift;

    internal override void MoveInCloud(Swarm swarm, int i, ReadOnlySpan<double> best, double cloud, RandomSource random) =>
        swarm.JumpIntoBall(i, best, cloud, random);
}
