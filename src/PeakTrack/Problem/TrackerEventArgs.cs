namespace PeakTrack;

/// <summary>A change of the function.</summary>
public sealed class ChangeEventArgs : EventArgs
{
    internal ChangeEventArgs(long evaluations, bool announced) => (Evaluations, Announced) = (evaluations, announced);

    /// <summary>The evaluations told when the change was seen.</summary>
    public long Evaluations { get; }

    /// <summary>True if the caller announced it, false if the algorithm detected it.</summary>
    public bool Announced { get; }
}

/// <summary>An optimum that appeared, moved or vanished.</summary>
public sealed class OptimumEventArgs : EventArgs
{
    internal OptimumEventArgs(long evaluations, Optimum optimum) => (Evaluations, Optimum) = (evaluations, optimum);

    /// <summary>The evaluations told when it was noticed.</summary>
    public long Evaluations { get; }

    /// <summary>The optimum as it is now, or as last seen if it vanished.</summary>
    public Optimum Optimum { get; }
}

/// <summary>An evaluation that ended in an exception.</summary>
public sealed class FailureEventArgs : EventArgs
{
    internal FailureEventArgs(IReadOnlyList<double> point, Exception exception) => (Point, Exception) = (point, exception);

    /// <summary>The point that was being evaluated.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>What the objective threw.</summary>
    public Exception Exception { get; }
}
