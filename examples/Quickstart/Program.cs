using PeakTrack;

// Two hills. The first one moves after every 2,000 calls.
int calls = 0;
double Objective(ReadOnlySpan<double> p)
{
    double shift = 0.1 * (calls++ / 2000);
    return Math.Max(10 - double.Hypot(p[0] + 3 - shift, p[1]), 8 - double.Hypot(p[0] - 3, p[1] - 2));
}

SearchSpace space = new(new Variable("x", -5, 5), new Variable("y", -5, 5));
TrackerResult result = Tracker.Maximize(Objective, space, new() { Budget = 20_000, Seed = 1 });

foreach (Optimum optimum in result.Optima)
{
    Console.WriteLine($"#{optimum.Id}: {optimum.Value:F2} at ({optimum.Point[0]:F2}, {optimum.Point[1]:F2})");
}
