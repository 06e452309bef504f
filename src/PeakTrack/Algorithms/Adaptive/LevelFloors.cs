namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Finds out whether a new optimum lies on the level floor of a listed one: a bent valley or a ring, which the straight line of
/// the <see cref="HillTest"/> leaves. It climbs from the middle between the two, and from the middles of the halves, until points
/// of that level join them without a gap.
/// </summary>
internal sealed class LevelFloors(Setup setup, Archive archive) : IErrand
{
    /// <summary>
    /// A climb from this far off an isolated top comes back to within that distance. On a floor it ends beside it.
    /// </summary>
    private const double Aside = 0.2, Back = 0.006;

    /// <summary>
    /// Points of a floor that are this close have no gap between them, if that is at most this share of the way.
    /// </summary>
    private const double Joined = 6, JoinedShare = 0.4;

    /// <summary>A middle that leaves this share of its gap has climbed to one side of a barrier.</summary>
    private const double NoNarrower = 0.9;

    /// <summary>A climb has reached the level when this share of the way up is left, and so many ties.</summary>
    private const double LeftToClimb = 1e-7, Ties = 10;

    /// <summary>The first steps of a climb, as a share of the gap. Longer ones would wander along the floor.</summary>
    private const double StepShare = 0.05;

    /// <summary>
    /// The listed optima that one new optimum is tried against, the climbs for each, and the points kept of a floor.
    /// </summary>
    private const int MostMates = 4, MostClimbs = 100, MostPoints = 1000;

    /// <summary>A climb is given up after this many evaluations for each variable.</summary>
    private const int LongestClimb = 400;

    /// <summary>Across a tight bend the nearest point of a floor lies behind a barrier, so this many are tried.</summary>
    private const int TriesPerMate = 3;

    private readonly Queue<Searcher> _waiting = [];
    private readonly Queue<(Searcher Mate, double[] Point)> _tries = [];
    private readonly List<(double[] From, double[] To)> _gaps = [];
    private readonly List<double[]> _path = [];
    private Searcher? _candidate, _mate, _home;
    private double[] _start = [];
    private double _level, _tolerance, _radius, _joined;
    private int _spent;
    private bool _isBusy;

    public bool HasWork => !_isBusy && (_candidate is not null || _waiting.Count > 0);

    private Climber Climber => field ??= new(setup);

    /// <summary>Whether an optimum that has passed its test must wait for this one before it is listed.</summary>
    public bool Withholds(Searcher keeper, Track track)
    {
        if (track.IsListed || track.IsApart || !setup.IsSteady || !keeper.Climber.IsProven || setup.Continuous.Length == 0)
        {
            return false;
        }

        if (keeper == _candidate || _waiting.Contains(keeper))
        {
            return true;
        }

        if (!setup.Uses(Mechanism.Floors) || !MatesOf(keeper).Any())
        {
            return false;
        }

        _waiting.Enqueue(keeper);
        return true;
    }

    public void Propose(Batch batch)
    {
        if (_candidate is null)
        {
            Begin(_waiting.Dequeue());
        }

        _isBusy = true;
        if (_spent == 0)
        {
            batch.Add(_start);
        }
        else
        {
            Climber.Propose(batch);
        }
    }

    public void Accept(Batch batch, int first, int count)
    {
        _isBusy = false;
        if (!setup.IsSteady || _candidate!.Phase == Phase.Retired)
        {
            End();
            return;
        }

        if (_spent == 0)
        {
            Climber.Start(_start, _radius, breadth: 1);
            Climber.Restart(batch, first, _radius, isOnKnownHill: true);
            double below = Score.IsFeasible(batch.Value(first)) ? _level - batch.Value(first) : 0;
            _tolerance = (Ties * _candidate.Climber.Tie) + (LeftToClimb * Math.Abs(below));
        }
        else
        {
            Climber.Accept(batch, first, count, room: double.PositiveInfinity);
        }

        _spent += count;
        bool isLevel = Climber.Value >= _level - _tolerance;
        bool isBack = _mate is null && setup.Metric.AreCloser(Climber.Point, _candidate.Point, Back);
        if (isLevel || isBack || Climber.HasArrived || _spent > LongestClimb * setup.Dimension)
        {
            Conclude(isLevel && !isBack ? [.. Climber.Point] : null);
        }
    }

    /// <summary>What was level need not be so after a change.</summary>
    public void EndEnvironment()
    {
        (_candidate, _isBusy) = (null, false);
        _waiting.Clear();
        archive.Optima.ForEach(optimum => optimum.Track!.Floor.Clear());
    }

    private IEnumerable<Searcher> MatesOf(Searcher keeper) => archive.Optima.Where(other =>
        other is { Track.IsListed: true, IsSettledNow: true } && other.MayReach(keeper.Value) && keeper.MayReach(other.Value)
        && setup.Metric.HaveSameNames(other.Point, keeper.Point));

    /// <summary>Most optima of equal value are isolated tops, which one short climb shows.</summary>
    private void Begin(Searcher candidate)
    {
        (_candidate, _mate, _home, _level) = (candidate, null, null, candidate.Value);
        _tries.Clear();
        double[] direction = new double[setup.Continuous.Length], start = [.. candidate.Point];
        setup.Random.FillDirection(direction);
        foreach ((int j, double share) in setup.Continuous.Zip(direction))
        {
            start[j] = setup.Fold.IntoBox(j, start[j] + (Aside * share));
        }

        ClimbFrom(start, Aside);
    }

    private void ClimbFrom(double[] start, double gap) => (_start, _radius, _spent) = (start, StepShare * gap, 0);

    /// <param name="reached">Where the climb has reached the level; null if it has not.</param>
    private void Conclude(double[]? reached)
    {
        if (_mate is null)
        {
            // A start straight across a floor comes back too, so a floor that is known is tried in any case.
            PlanTries(MatesOf(_candidate!).Where(mate => reached is not null || mate.Track!.Floor.Count > 0));
            TryNextMate();
            return;
        }

        (double[] from, double[] to) = _gaps[^1];
        if (reached is null || _path.Count > MostClimbs
            || Math.Max(Length((from, reached)), Length((reached, to))) > NoNarrower * Length((from, to)))
        {
            TryNextMate();
            return;
        }

        _path.Add(reached);
        _gaps[^1] = (from, reached);
        _gaps.Add((reached, to));
        SplitWidestGap();
    }

    private void PlanTries(IEnumerable<Searcher> mates)
    {
        double Away(double[] point) => Length((_candidate!.Point, point));

        foreach (Searcher mate in mates.OrderBy(mate => FloorOf(mate).Min(Away)).Take(MostMates))
        {
            List<double[]> points = [.. FloorOf(mate).OrderBy(Away)];
            for (int tries = 0; tries < TriesPerMate && points is [var nearest, ..]; tries++)
            {
                _tries.Enqueue((mate, [.. nearest]));
                points.RemoveAll(point => Length((point, nearest)) <= Away(nearest));
            }
        }
    }

    private void TryNextMate()
    {
        (Searcher Mate, double[] Point) next;
        do
        {
            if (!_tries.TryDequeue(out next))
            {
                End();
                return;
            }
        }
        while (next.Mate == _home || next.Mate.Phase == Phase.Retired);

        (_mate, _level) = (next.Mate, Math.Min(_candidate!.Value, next.Mate.Value));
        _path.Clear();
        _path.Add([.. _candidate.Point]);
        _gaps.Clear();
        _gaps.Add((_path[0], next.Point));
        _joined = Math.Min(Joined, JoinedShare * Length(_gaps[0]));
        SplitWidestGap();
    }

    /// <summary>The widest is the likeliest to hold a barrier, which spares the rest.</summary>
    private void SplitWidestGap()
    {
        (double[] From, double[] To) widest = _gaps.MaxBy(Length);
        if (Length(widest) <= _joined)
        {
            Join(_mate!);
            TryNextMate();
            return;
        }

        _gaps.Remove(widest);
        _gaps.Add(widest);
        BoxMetric metric = setup.Metric;
        ClimbFrom([.. widest.From.Select((x, j) => metric.Move(j, x, metric.Gap(j, x, widest.To[j]) / 2))], Length(widest));
    }

    /// <summary>A candidate that joins two listed optima shows that they are one, and the older stays.</summary>
    private void Join(Searcher mate)
    {
        if (mate.Phase == Phase.Retired)
        {
            return;
        }

        if (_home is { Phase: not Phase.Retired } other)
        {
            (mate, Searcher twin) = mate.Track!.Key < other.Track!.Key ? (mate, other) : (other, mate);
            _path.AddRange([[.. twin.Point], .. twin.Track!.Floor]);
            archive.Retire(twin);
        }

        _home = mate;
        List<double[]> floor = mate.Track!.Floor;
        floor.AddRange(_path.Take(MostPoints - floor.Count));
    }

    private void End()
    {
        (Searcher candidate, _candidate) = (_candidate!, null);
        if (candidate.Phase == Phase.Retired || !setup.IsSteady)
        {
            return;
        }

        if (_home is { Phase: not Phase.Retired })
        {
            archive.Retire(candidate);
        }
        else
        {
            candidate.Track!.IsApart = true;
            archive.Tracks.Show(candidate, isOptimum: candidate.Climber.IsProven);
        }
    }

    private static IEnumerable<double[]> FloorOf(Searcher keeper) => keeper.Track!.Floor.Append(keeper.Point);

    private double Length((double[] From, double[] To) gap) => setup.Metric.Distance(gap.From, gap.To);
}
