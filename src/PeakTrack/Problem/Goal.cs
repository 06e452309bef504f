namespace PeakTrack;

/// <summary>Whether higher or lower values are better.</summary>
public enum Goal
{
    /// <summary>Higher is better.</summary>
    Maximize,

    /// <summary>Lower is better.</summary>
    Minimize,
}
