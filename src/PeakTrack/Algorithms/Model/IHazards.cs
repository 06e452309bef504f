namespace PeakTrack.Algorithms.Model;

/// <summary>Where no point should go, although no constraint's process says so.</summary>
internal interface IHazards
{
    bool IsEmpty { get; }

    bool Bars(ReadOnlySpan<double> point);
}
