using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>
/// The values seen along a single variable since the latest change. On a line species seldom gather, as their members keep
/// landing on better peaks, but a point between two worse ones proves a top. In more variables it could be on a ridge.
/// It decides what users are shown, never the search.
/// </summary>
internal sealed class LineProfile(bool wraps)
{
    private const int Cells = 400, None = -1;
    private const double CellsPerUnit = Cells / Optimizer.BoxSize;

    /// <summary>In cells: a worse point this near on either side puts the top within 1% of the range.</summary>
    private const int Flank = 3;

    /// <summary>Noise, in which a lucky draw passes for a top, turns at two cells of three. Hills turn far less often.</summary>
    private const int CellsPerTurn = 5;

    /// <summary>In cells: how far a seed may lag behind its top, and how far around a top must be the best.</summary>
    private const int Reach = (int)(Settling.ScatteredBeyond * CellsPerUnit);

    /// <summary>In cells: under noise a slope shows only over a longer way. This is the default r0.</summary>
    private const int NoisyReach = 40;

    /// <summary>The best point of each cell, and its value.</summary>
    private readonly double[] _points = new double[Cells], _values = [.. Enumerable.Repeat(Score.Failed, Cells)];

    /// <summary>The cells of the tops before the latest change. They need no new proof, so the list lasts.</summary>
    private List<int> _formerTops = [];

    public void Add(Batch evaluated)
    {
        for (int i = 0; i < evaluated.Count; i++)
        {
            double x = evaluated.Point(i)[0];
            if (CellOf(x) is var cell && evaluated.Value(i) > _values[cell])
            {
                (_points[cell], _values[cell]) = (x, evaluated.Value(i));
            }
        }
    }

    /// <summary>Forgets the values at a change.</summary>
    public void Restart(Swarm swarm, List<int> seeds)
    {
        _formerTops = [.. TopsUnder(swarm, seeds)];
        Array.Fill(_values, Score.Failed);
    }

    /// <summary>Lists the tops that seeds are on.</summary>
    public void Report(Swarm swarm, List<int> seeds, OptimaReport report)
    {
        foreach (int top in TopsUnder(swarm, seeds))
        {
            report.AddOptimum([_points[top]], _values[top]);
        }
    }

    /// <summary>
    /// Whether a point is on a slope: there is a better one on its flank, farther than polishing would go. It looks farther
    /// from a wall, where fast particles pile up whatever the function is.
    /// </summary>
    public bool Refutes(double x, double value, bool isNoisy)
    {
        int reach = (isNoisy, x) switch { (true, _) => NoisyReach, (_, 0 or Optimizer.BoxSize) => Reach, _ => Flank };
        for (int offset = -reach; offset <= reach; offset++)
        {
            if (Math.Abs(offset) > 1 && Beside(CellOf(x), offset) is var cell and not None && _values[cell] > value)
            {
                return true;
            }
        }

        return false;
    }

    private static int CellOf(double x) => Math.Min(Cells - 1, (int)(x * CellsPerUnit));

    private IEnumerable<int> TopsUnder(Swarm swarm, List<int> seeds) =>
        seeds.Select(seed => TopNear(swarm.Best(seed)[0])).Where(top => top != None);

    private int TopNear(double x)
    {
        int top = BestAround(CellOf(x));
        (int seen, int turns) = ShapeAround(top);
        if (seen == 0 || BestAround(top) != top || turns > Math.Max(1, seen / CellsPerTurn))
        {
            return None;
        }

        return (seen >= Reach && FallsAway(top, -1) && FallsAway(top, 1)) || WasTop(top) ? top : None;
    }

    private int BestAround(int cell)
    {
        int best = cell;
        for (int offset = -Reach; offset <= Reach; offset++)
        {
            if (Beside(cell, offset) is var other and not None && _values[other] > _values[best])
            {
                best = other;
            }
        }

        return best;
    }

    private bool FallsAway(int top, int side)
    {
        for (int offset = 1; offset <= Flank; offset++)
        {
            int cell = Beside(top, side * offset);
            if (cell == None || (_values[cell] != Score.Failed && _values[cell] < _values[top]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How many values there are around a cell, and how often they turn from rising to falling or back.</summary>
    private (int Seen, int Turns) ShapeAround(int centre)
    {
        (int seen, int turns, int trend, double previous) = (0, 0, 0, Score.Failed);
        for (int offset = -Reach; offset <= Reach; offset++)
        {
            if (Beside(centre, offset) is var cell and not None && _values[cell] != Score.Failed && _values[cell] != previous)
            {
                int direction = previous == Score.Failed ? 0 : _values[cell].CompareTo(previous);
                turns += direction * trend < 0 ? 1 : 0;
                (seen, trend, previous) = (seen + 1, direction, _values[cell]);
            }
        }

        return (seen, turns);
    }

    private bool WasTop(int cell) =>
        Enumerable.Range(-Flank, (2 * Flank) + 1).Any(offset => _formerTops.Contains(Beside(cell, offset)));

    /// <summary>A neighbouring cell, or <see cref="None"/> beyond a wall.</summary>
    private int Beside(int cell, int offset)
    {
        int other = wraps ? (cell + offset + Cells) % Cells : cell + offset;
        return other is >= 0 and < Cells ? other : None;
    }
}
