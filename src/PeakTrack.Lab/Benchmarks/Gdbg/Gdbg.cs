using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>
/// The generalized dynamic benchmark generator (Li and Yang) in EDOLAB's form: a blend of smooth and rugged hills, each of which
/// draws a new formula at every change.
/// </summary>
public sealed record Gdbg : EdolabBenchmark
{
    /// <inheritdoc/>
    public override string Name => "gdbg";

    /// <inheritdoc/>
    public override string Description => "Smooth and rugged hills that swap their formulas (Li and Yang, as in EDOLAB)";

    private protected override string MeaningOfShift => "Distance that a peak moves at a change";

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new GdbgLandscape(this, random);
}
