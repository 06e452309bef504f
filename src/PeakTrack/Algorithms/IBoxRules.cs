namespace PeakTrack.Algorithms;

/// <summary>A run's rules, as walls within the optimizers' box. They are known without an evaluation.</summary>
internal interface IBoxRules
{
    int Walls { get; }

    /// <summary>How far a point is beyond each wall, about in percent of the range; 0 or less on the right side.</summary>
    double[] Beyond(ReadOnlySpan<double> point);

    bool Allows(ReadOnlySpan<double> point);

    /// <summary>Moves a point to one nearby that the rules allow, if they do not allow it.</summary>
    /// <param name="point">The coordinates.</param>
    /// <param name="low">With <paramref name="high"/>, a smaller box to stay in if that can be done; or empty.</param>
    /// <param name="high">See <paramref name="low"/>.</param>
    void Keep(Span<double> point, ReadOnlySpan<double> low = default, ReadOnlySpan<double> high = default);

    /// <summary>As <see cref="Keep"/>, after a step in one coordinate: the others make way for it along a wall.</summary>
    void Slide(Span<double> point, int stepped);
}
