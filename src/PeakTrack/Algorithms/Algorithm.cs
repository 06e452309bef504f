using System.ComponentModel;
using PeakTrack.Algorithms;

namespace PeakTrack;

/// <summary>An algorithm with its options. It holds no state, so one instance can serve many runs at once.</summary>
[TypeConverter("PeakTrack.Engine.AlgorithmConverter, PeakTrack")] // By name, as it knows the algorithms above this layer.
public abstract record Algorithm : Configurable
{
    /// <summary>The algorithm used when none is named.</summary>
    public static Algorithm Default { get; } = new Auto();

    /// <summary>The most variables that it takes, not counting fixed ones.</summary>
    public virtual int MaxVariables => SearchSpace.MaxVariables;

    /// <summary>
    /// Whether it accepts <see cref="OptimizerContext.Live"/> and <see cref="OptimizerContext.MaxStep"/>. A step limit also needs
    /// a <see cref="SequentialOptimizer"/>.
    /// </summary>
    public virtual bool CanRunLive => false;

    /// <summary>
    /// Whether its live runs name the best safe setting: as their estimate, and as the trial while
    /// <see cref="SequentialOptimizer.IsPaused"/>.
    /// </summary>
    internal virtual bool CanPause => false;

    /// <summary>Whether it is a <see cref="SequentialOptimizer"/> that uses <see cref="OptimizerContext.Conditions"/>.</summary>
    internal virtual bool CanUseConditions => false;

    /// <summary>Makes the state of one run.</summary>
    public abstract Optimizer CreateOptimizer(OptimizerContext context);
}
