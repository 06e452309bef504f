namespace PeakTrack.Algorithms.Model;

/// <summary>The mechanisms that the option <c>without</c> can switch off, for ablations.</summary>
internal enum Mechanism
{
    None,
    Velocity,
    Paths,
    Additive,
    Warp,
    Jumps,
    Outliers,
    Relevance,
    Probes,
    Polish,
}
