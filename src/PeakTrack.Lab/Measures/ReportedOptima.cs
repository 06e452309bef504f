namespace PeakTrack.Lab.Measures;

/// <summary>Scores what a user is shown at the end of each environment: the list of optima, their ids, and the best point.</summary>
internal sealed class ReportedOptima(double radius) : Measure
{
    private readonly Dictionary<int, int?> _latestIdOfPeak = [];
    private long _visible, _reported, _matched, _rematched, _switches, _bests;
    private double _bestErrorSum;

    public override void Observe(Landscape landscape, Tracker tracker)
    {
        TrackerResult result = tracker.GetResult();
        Observe(landscape.GetPeaks(), result.Optima);
        if (result.Best is { } best)
        {
            _bestErrorSum += landscape.OptimumValue - landscape.Evaluate([.. best.Point]);
            _bests++;
        }
    }

    public void Observe(IReadOnlyList<Peak> peaks, IReadOnlyList<Optimum> optima)
    {
        Peak[] visible = [.. peaks.Where(peak => peak.IsVisible)];
        int[] partners = Matching.Pair(visible.Select(peak => peak.Point), optima.Select(optimum => optimum.Point), radius);
        (_visible, _reported) = (_visible + visible.Length, _reported + optima.Count);
        for (int i = 0; i < visible.Length; i++)
        {
            if (partners[i] < 0)
            {
                continue;
            }

            _matched++;
            int? id = optima[partners[i]].Id;
            if (_latestIdOfPeak.TryGetValue(visible[i].Id, out int? latest))
            {
                _rematched++;
                _switches += id == latest ? 0 : 1;
            }

            _latestIdOfPeak[visible[i].Id] = id;
        }
    }

    public override IEnumerable<KeyValuePair<string, double>> GetResults() =>
    [
        new(MeasureNames.Recall, Share(_matched, _visible)),
        new(MeasureNames.Precision, Share(_matched, _reported)),
        new(MeasureNames.IdSwitches, Share(_switches, _rematched)),
        new(MeasureNames.ReportedError, _bestErrorSum / _bests),
    ];

    private static double Share(long part, long whole) => whole == 0 ? 0 : (double)part / whole;
}
