namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Tries one step up and down in each whole-number variable. A searcher that has settled inside one cell sees only a flat
/// floor in that variable, and would take the cell for an optimum.
/// </summary>
internal static class StepTest
{
    public static void Propose(Searcher searcher, IReadOnlyList<(int Coordinate, double Step)> steps, Batch batch)
    {
        for (int k = 0; k < 2 * steps.Count; k++)
        {
            (int j, double step) = steps[k / 2];
            Span<double> point = batch.Add();
            searcher.Point.CopyTo(point);
            point[j] = Geometry.Clamp(point[j] + (k % 2 == 0 ? step : -step));
        }
    }

    /// <summary>Moves the searcher to the best step, if that is better by more than the margin.</summary>
    public static void Accept(Searcher searcher, Batch batch, int first, int count, double margin)
    {
        int best = first;
        for (int i = first; i < first + count; i++)
        {
            best = batch.Value(i) > batch.Value(best) ? i : best;
        }

        if (batch.Value(best) > searcher.Value + margin)
        {
            double step = Geometry.Distance(batch.Point(best), searcher.Point);
            searcher.Climber.Restart(batch, best, Math.Max(step, searcher.Climber.Outlook.Radius));
            searcher.Unsettle();
        }
        else
        {
            searcher.PassStepTest();
        }
    }
}
