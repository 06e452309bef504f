using PeakTrack.Algorithms;

namespace PeakTrack;

/// <summary>An algorithm with its options. It holds no state, so one instance can serve many runs at once.</summary>
public abstract record Algorithm : Configurable
{
    /// <summary>The algorithm used when none is named.</summary>
    public static Algorithm Default { get; } = new Adaptive();

    /// <summary>Makes the state of one run.</summary>
    public abstract Optimizer CreateOptimizer(OptimizerContext context);
}
