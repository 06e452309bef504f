using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Lab;

/// <summary>
/// Free Peaks (Li et al.) in EDOLAB's form: the box is cut into cells, and each holds one peak of eight shapes, which travels
/// in a straight line.
/// </summary>
public sealed record FreePeaks : EdolabBenchmark
{
    /// <inheritdoc/>
    public override string Name => "free-peaks";

    /// <inheritdoc/>
    public override string Description => "One peak of eight shapes in each cell of the box (Li et al., as in EDOLAB)";

    private protected override string MeaningOfShift => "Deviation of the peaks' speed, which is drawn once a run";

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) => new FreePeaksLandscape(this, random);
}
