namespace PeakTrack;

/// <summary>A change of the function.</summary>
public sealed class ChangeEventArgs : EventArgs
{
    internal ChangeEventArgs(long evaluations, bool announced) => (Evaluations, Announced) = (evaluations, announced);

    /// <summary>The evaluations told when the change was seen.</summary>
    public long Evaluations { get; }

    /// <summary>True if the caller announced it, false if the algorithm detected it.</summary>
    public bool Announced { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"A change, {(Announced ? "announced" : "detected")} at evaluation {Text.Of(Evaluations)}";
}

/// <summary>An optimum that appeared, moved or vanished.</summary>
public sealed class OptimumEventArgs : EventArgs
{
    internal OptimumEventArgs(long evaluations, Optimum optimum) => (Evaluations, Optimum) = (evaluations, optimum);

    /// <summary>The evaluations told when it was noticed.</summary>
    public long Evaluations { get; }

    /// <summary>The optimum as it is now, or as last seen if it vanished.</summary>
    public Optimum Optimum { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Optimum}, at evaluation {Text.Of(Evaluations)}";
}

/// <summary>What an alert is about.</summary>
public enum AlertKind
{
    /// <summary>A live run cannot make sense of its readings, and holds the machine. The message is the reason.</summary>
    Holding,

    /// <summary>It has stopped holding.</summary>
    Tuning,

    /// <summary>The times that are told cannot be right. The run keeps a steady time of its own.</summary>
    Clock,

    /// <summary>The values are too large or too small for a model.</summary>
    Magnitude,

    /// <summary>
    /// A trial has been out for so long that the step limit no longer covers it, so it must not be run any more.
    /// </summary>
    Overdue,
}

/// <summary>Something that whoever runs the machine should know.</summary>
public sealed class AlertEventArgs : EventArgs
{
    internal AlertEventArgs(long evaluations, AlertKind kind, string message) =>
        (Evaluations, Kind, Message) = (evaluations, kind, message);

    /// <summary>The evaluations told when it was noticed.</summary>
    public long Evaluations { get; }

    /// <summary>What it is about.</summary>
    public AlertKind Kind { get; }

    /// <summary>The same for people.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Kind} at evaluation {Text.Of(Evaluations)}: {Message}";
}

/// <summary>An evaluation that ended in an exception.</summary>
public sealed class FailureEventArgs : EventArgs
{
    internal FailureEventArgs(IReadOnlyList<double> point, Exception exception) => (Point, Exception) = (point, exception);

    /// <summary>The point that was being evaluated.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>What the objective threw.</summary>
    public Exception Exception { get; }

    /// <inheritdoc/>
    public override string ToString() => $"Failed at {Text.OfList([.. Point])}: {Exception.Message}";
}
