namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Tries one step up and down in each variable that has steps. A searcher that has settled inside one cell sees only a flat
/// floor in that variable, and would take the cell for an optimum.
/// </summary>
internal static class StepTest
{
    public static void Propose(Searcher searcher, Setup setup, Batch batch)
    {
        for (int k = 0; k < 2 * setup.CoarseSteps.Count; k++)
        {
            (int j, double step) = setup.CoarseSteps[k / 2];
            Span<double> point = batch.Add();
            searcher.Point.CopyTo(point);
            point[j] = setup.Metric.Move(j, point[j], k % 2 == 0 ? step : -step);
            setup.Rules?.Slide(point, j);
        }
    }

    /// <summary>Moves the searcher to the best step, if that is better by more than the margin.</summary>
    public static void Accept(Searcher searcher, BoxMetric metric, Batch batch, int first, int count, double margin)
    {
        int best = first + Geometry.IndexOfMax(batch.Values.Slice(first, count));
        if (batch.Value(best) > searcher.Value + margin)
        {
            double step = metric.Distance(batch.Point(best), searcher.Point);
            searcher.Climber.Restart(batch, best, Math.Max(step, searcher.Climber.Estimate.Radius));
            searcher.Unsettle();
        }
        else
        {
            searcher.PassStepTest();
        }
    }
}
