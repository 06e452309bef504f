namespace PeakTrack.Lab.Measures;

/// <summary>
/// The MPSO paper's count of peaks that have a personal best or a remembered optimum nearby, averaged over environments.
/// </summary>
internal sealed class PeaksFound(double radius) : Measure
{
    private long _found, _environments;

    public override void Observe(Landscape landscape, Tracker tracker)
    {
        IReadOnlyList<double[]> candidates = tracker.GetCandidates();
        foreach (Peak peak in landscape.GetPeaks())
        {
            double[] centre = [.. peak.Point];
            _found += candidates.Any(candidate => Geometry.AreCloser(candidate, centre, radius)) ? 1 : 0;
        }

        _environments++;
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
        [new(MeasureNames.PeaksFound, (double)_found / _environments)];
}
