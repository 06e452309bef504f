using System.Runtime.InteropServices;

namespace PeakTrack.Lab.Peers;

/// <summary>Some particles of a swarm, by index: a list that can be passed as a span.</summary>
internal sealed class Group : List<int>
{
    public Span<int> Span => CollectionsMarshal.AsSpan(this);

    /// <summary>The particles 0 to <paramref name="count"/> - 1.</summary>
    public static Group OfFirst(int count) => [.. Enumerable.Range(0, count)];
}
