namespace PeakTrack.Engine;

internal enum OptimumEventKind
{
    Appeared,
    Moved,
    Vanished,
}

/// <summary>Something that the engine has come to know, after that many evaluations.</summary>
internal abstract record RunEvent(long Evaluations);

/// <summary>A change of the function; <c>Number</c> counts them from 1.</summary>
internal sealed record ChangeEvent(long Evaluations, long Number, bool Announced) : RunEvent(Evaluations);

internal sealed record AlertEvent(long Evaluations, AlertKind Kind, string Message) : RunEvent(Evaluations);

internal sealed record OptimumEvent(long Evaluations, OptimumEventKind Kind, Optimum Optimum) : RunEvent(Evaluations);
