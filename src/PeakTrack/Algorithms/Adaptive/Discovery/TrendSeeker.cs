namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Sends broad scouts, whose long steps in large generations follow the trend beneath many small hills. They start around the
/// best optimum, unless others tie with it; or around a lower one that is the highest of its region.
/// </summary>
internal sealed class TrendSeeker(Setup setup, Archive archive, StartSampler sampler)
{
    /// <summary>The generations double in size from the first breadth to the last, as in IPOP, and then begin again.</summary>
    public const int FirstBreadth = 2;
    private const int LastBreadth = 8;

    /// <summary>
    /// The longest first steps in each variable: around the best, for a trend over the whole box, and around others.
    /// </summary>
    private const double AroundBest = 20, AroundOthers = 6;

    /// <summary>One scout in so many goes to another optimum than the best.</summary>
    private const int ScoutsPerOther = 4;

    private int _breadth = FirstBreadth, _sent;

    /// <summary>Returns false if there is no optimum to start around.</summary>
    public bool TrySend()
    {
        if (archive.Best() is not { } best)
        {
            return false;
        }

        bool isAlone = archive.Optima.Count(optimum => optimum.MayReach(best.Value)) <= 1;
        if ((isAlone && ++_sent % ScoutsPerOther != 0 ? best : MostIsolatedBelow(best.Value)) is not { } hill)
        {
            return false;
        }

        double radius = (hill == best ? AroundBest : AroundOthers) * Math.Sqrt(setup.Dimension);
        radius *= Elementary.Exp(-setup.Random.Uniform());
        double[] start = new double[setup.Dimension];
        sampler.Scatter(hill.Point, radius / 2, start);
        archive.Launch(StartRule.Trend, start, radius, _breadth);
        _breadth = _breadth == LastBreadth ? FirstBreadth : 2 * _breadth;
        return true;
    }

    /// <summary>An optimum far from any better one, with some chance in the choice.</summary>
    private Searcher? MostIsolatedBelow(double top)
    {
        (Searcher? pick, double most) = (null, 0);
        foreach (Searcher optimum in archive.Optima.Where(optimum => !optimum.MayReach(top)))
        {
            IEnumerable<Searcher> better = archive.Optima.Where(other => other.Value > optimum.Value);
            double isolation = better.Min(other => (double?)setup.Metric.Distance(other.Point, optimum.Point)) ?? double.MaxValue;
            isolation *= setup.Random.Uniform();
            (pick, most) = isolation > most ? (optimum, isolation) : (pick, most);
        }

        return pick;
    }
}
