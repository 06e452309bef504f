namespace PeakTrack.Problem;

/// <summary>The settings that a run's rules allow. Points are in the user's units, and within the bounds.</summary>
internal interface IRegion
{
    /// <summary>The rules as they were written.</summary>
    IReadOnlyList<string> Texts { get; }

    /// <summary>Whether an equality gives that variable's value, so that it is not searched.</summary>
    bool Determines(int variable);

    /// <summary>Which rule a point breaks and by how much, as the end of a sentence; null if none.</summary>
    string? Breach(double[] point);

    /// <summary>
    /// Whether a point keeps the rules, or misses them only as one does that was rounded or read from a device.
    /// </summary>
    bool IsNear(double[] point);

    /// <summary>The point itself if it keeps the rules, and otherwise one near it that does.</summary>
    double[] Nearest(double[] point);
}
