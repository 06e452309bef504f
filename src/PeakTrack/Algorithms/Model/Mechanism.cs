namespace PeakTrack.Algorithms.Model;

/// <summary>The mechanisms that the option <c>without</c> can switch off, for ablations.</summary>
internal enum Mechanism
{
    None,

    // The model has no such mechanisms, but released programs and files may name them.
    Velocity,
    Paths,

    Additive,
    Warp,
    Jumps,
    Outliers,
    Relevance,
    Probes,
    Polish,
    Merging,
}
