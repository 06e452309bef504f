namespace PeakTrack.Lab;

/// <summary>The comparison algorithms.</summary>
internal static class Peers
{
    public static Algorithm[] All => [];
}
