namespace PeakTrack.Lab;

/// <summary>The comparison algorithms. docs/peers.md gives their sources and the choices made.</summary>
internal static class Peers
{
    public static Algorithm[] All =>
        [new Spso(), new Sompso(), new RingPso(), new Cpso(), new Mcpso(), new Mqso(), new Amqso(), new SpsoApAd()];
}
