namespace PeakTrack.Algorithms.Model;

/// <summary>The hills that are followed, best first: it finds them, merges them, and lists those that are surely tops.</summary>
internal sealed class Hills(Axes axes, Belief belief, IHazards hazards, OptimizerContext context)
{
    private const int Most = 16;

    /// <summary>The samples between two tests of a top, which cost more than all the climbing.</summary>
    private const int TestEvery = 2;

    /// <summary>The prominence, in deviations, above which a hill is listed and below which it no longer is.</summary>
    private const double Sure = 3;
    private const double Unsure = 0.5;

    /// <summary>Tops closer than this many lengths are one.</summary>
    private const double Same = 0.05;

    /// <summary>The steps in which a new hill gets near its top.</summary>
    private const int Climbs = 3;

    private readonly HillTests _tests = new(axes, belief, hazards, context);
    private readonly List<Hill> _hills = [];

    /// <summary>Optima that have merged into others under some conditions, and get their keys back under others.</summary>
    private readonly List<Hill> _dormant = [];
    private long _lastKey, _turn;

    public IReadOnlyList<Hill> All => _hills;

    public Hill Best => _hills[0];

    public int Listed => _hills.Count(hill => hill.IsListed);

    /// <summary>Follows the model after a new sample: the best hill every time, and the others in turn.</summary>
    public void Update(Sample latest, bool lists)
    {
        _turn++;
        if (_dormant.Count > 0)
        {
            Wake(_dormant[(int)(_turn % _dormant.Count)]);
        }

        Scout(_turn % 2 == 0 || _hills.Count == 0 ? latest : belief.Samples[context.Random.Index(belief.Samples.Count)]);
        Hill other = _hills[(int)(_turn % _hills.Count)];
        Follow(Best);
        if (other != Best && _hills.Contains(other))
        {
            Follow(other);
        }

        Rank();
        if (_turn % TestEvery == 0 && _hills[(int)(_turn / TestEvery % _hills.Count)] is { Summit: null } tested)
        {
            Test(tested, lists);
        }
    }

    /// <summary>Follows all hills through a small change of the conditions.</summary>
    public void FollowAll()
    {
        foreach (Hill hill in _hills.ToArray().Where(_hills.Contains))
        {
            Follow(hill);
        }
    }

    /// <summary>Brings the list up to date when the conditions have arrived.</summary>
    /// <param name="tests">Whether to spend the time to test every top.</param>
    public void Arrive(bool tests)
    {
        foreach (Hill hill in _dormant.ToArray())
        {
            Wake(hill);
        }

        Rank();
        for (int i = 0; tests && i < _hills.Count; i++)
        {
            Test(_hills[i], lists: true);
        }
    }

    /// <summary>The hill that a point lies on, which is a new one if a valley parts it from the nearest.</summary>
    public Hill HomeOf(double[] point)
    {
        if (Nearest(point, except: null) is { } nearest && !AreApart(nearest.Top, point))
        {
            return nearest;
        }

        _hills.Add(new(++_lastKey, point));
        return _hills[^1];
    }

    /// <summary>Of a hill and any that it has run into, keeps the higher, under the name that users know.</summary>
    public void Merge(Hill hill)
    {
        if (Nearest(hill.Top, except: hill) is not { } nearest)
        {
            return;
        }

        bool measured = hill.Summit is not null && nearest.Summit is not null;
        bool apart = measured
            ? axes.Metric.Distance(hill.Top, nearest.Top) > Math.Max(0.5, hill.Radius + nearest.Radius)
                && (Math.Max(hill.Radius, nearest.Radius) < 1 || AreApart(hill.Top, nearest.Top))
            : AreApart(hill.Top, nearest.Top);
        if (apart)
        {
            return;
        }

        bool wins = measured ? hill.Summit!.Merit > nearest.Summit!.Merit
            : nearest.Summit is null && (hill.Summit is not null || hill.Height > nearest.Height);
        (Hill kept, Hill lost) = wins ? (hill, nearest) : (nearest, hill);
        if (context.Conditions.Count > 0 && lost.ListedAt is { } place)
        {
            // The key stays with the optimum that has not had to move, and the other one sleeps.
            if (kept.ListedAt is null || Distance(kept, place) < Distance(kept, kept.ListedAt))
            {
                (kept.Key, kept.ListedAt, kept.IsListed, lost.Key, lost.ListedAt) =
                    (lost.Key, place, lost.IsListed, kept.Key, kept.ListedAt);
            }

            _dormant.AddRange(lost.ListedAt is null ? [] : [lost]);
            _dormant.RemoveRange(0, Math.Max(0, _dormant.Count - Most));
        }
        else if (lost.IsListed == kept.IsListed ? lost.Key < kept.Key : lost.IsListed)
        {
            (kept.Key, kept.IsListed) = (lost.Key, measured ? kept.IsListed : lost.IsListed);
        }

        _hills.Remove(lost);
    }

    public void Rank()
    {
        _tests.Measure(_hills);

        // Few hills change places, and equal ones keep theirs.
        for (int next = 1; next < _hills.Count; next++)
        {
            for (int i = next; i > 0 && Outranks(_hills[i], _hills[i - 1]); i--)
            {
                (_hills[i], _hills[i - 1]) = (_hills[i - 1], _hills[i]);
            }
        }

        while (_hills.Count > Most)
        {
            _hills.RemoveAt(_hills.FindLastIndex(hill => !hill.IsListed) is > 0 and var unlisted ? unlisted : Most);
        }
    }

    /// <param name="report">Gets the listed hills as optima, and all as candidates.</param>
    /// <param name="areMeasured">Whether a summit's value still holds, so that none has to be predicted.</param>
    public void Report(OptimaReport report, bool areMeasured)
    {
        foreach (Hill hill in _hills.Where(hill => hill.IsAdmissible))
        {
            report.AddCandidate(hill.Top);
            if (areMeasured && hill is { IsListed: true, Summit: { } summit })
            {
                report.AddOptimum(summit.Point, summit.Merit, hill.Key);
            }
            else if (hill.IsListed && belief.TryPredict(hill.Top, context.Clock.Now, out double mean, out double deviation))
            {
                report.AddPredictedOptimum(hill.Top, mean, deviation, hill.Key);
            }
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_hills, hill => Hill.Transfer(hill, checkpoint));
        checkpoint.Keep(_dormant, hill => Hill.Transfer(hill, checkpoint));
        (_lastKey, _turn) = (checkpoint.Keep(_lastKey), checkpoint.Keep(_turn));
    }

    private static bool Outranks(Hill one, Hill other)
    {
        int order = one.Height.CompareTo(other.Height);
        return order != 0 ? order > 0 : one.Summit is { } summit && (other.Summit is null || summit.Merit > other.Summit.Merit);
    }

    private double Distance(Hill hill, double[] point) => axes.Distance(hill.Top, point, belief.Lengths);

    private Hill? Nearest(double[] point, Hill? except) =>
        _hills.Where(hill => hill != except).MinBy(hill => Distance(hill, point));

    private bool AreApart(double[] a, double[] b) =>
        !axes.Metric.HaveSameNames(a, b) || (axes.Distance(a, b, belief.Lengths) > Same && _tests.HasValley(a, b));

    private void Test(Hill hill, bool lists)
    {
        double room = Nearest(hill.Top, except: hill) is { } nearest ? Distance(nearest, hill.Top) : 1e3;
        double prominence = hill.IsAdmissible ? _tests.Prominence(hill, room, hill.IsListed ? Unsure : Sure) : 0;
        hill.IsListed = hill.IsListed
            ? prominence > Unsure
            : lists && prominence > Sure && belief.Objective.IsKnown(hill.Deviation * hill.Deviation);
        hill.ListedAt = hill.IsListed ? hill.Top : hill.ListedAt;
    }

    private void Follow(Hill hill)
    {
        if (hill.Summit is null)
        {
            _tests.Climb(hill);
            _tests.Climb(hill);
            Merge(hill);
        }
    }

    private void Wake(Hill hill)
    {
        (hill.Top, hill.IsListed) = (hill.ListedAt!, false);
        for (int i = 0; i < Climbs; i++)
        {
            _tests.Climb(hill);
        }

        // A scout may have found its place again, under a key that nobody has seen.
        Hill? nearest = Nearest(hill.Top, except: null);
        if (nearest is { ListedAt: null } && !AreApart(nearest.Top, hill.Top))
        {
            _hills.Remove(nearest);
        }
        else if (nearest is not null && !AreApart(nearest.Top, hill.Top))
        {
            return;
        }

        _dormant.Remove(hill);
        _hills.Add(hill);
    }

    private void Scout(Sample start)
    {
        const double Nearby = 0.3;
        if (_hills.Exists(hill => hill.IsAdmissible && Distance(hill, start.Point) < Nearby))
        {
            return;
        }

        Hill scout = new(++_lastKey, start.Point);
        for (int i = 0; i < Climbs; i++)
        {
            _tests.Climb(scout);
        }

        _hills.Add(scout);
        Merge(scout);
    }
}
