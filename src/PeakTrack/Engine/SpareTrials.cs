using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The trials that an asynchronous run hands out while its round waits for answers. A point whose answer is overdue goes out
/// once more, and the first answer counts. Other spares sample the box. So the optimizer never gets a made-up value, and every
/// answer that its round does not need reaches it as an observation.
/// </summary>
internal sealed class SpareTrials(RunState run)
{
    /// <summary>
    /// Samples near the best point lie from a tenth of the range down to a ten-thousandth away, evenly in the logarithm.
    /// </summary>
    private const double WidestSpread = 10, SpreadRatio = 1000;

    private readonly RandomSource _random = run.RandomFor("spares");
    private readonly Dictionary<long, Spare> _out = [];

    /// <summary>For each of the round's points that went out again, the id of its latest copy.</summary>
    private readonly Dictionary<int, long> _copies = [];
    private long _highestTold;

    public IEnumerable<long> Ids => _out.Keys;

    public Spare? Find(long id) => _out.GetValueOrDefault(id);

    public void Add(long id, Round round)
    {
        // An answer is overdue when a spare that went out after it is back.
        for (int i = 0; _highestTold > round.LastAsked && i < round.Count; i++)
        {
            if (round.IsWaiting(i) && _highestTold > _copies.GetValueOrDefault(i))
            {
                _copies[i] = id;
                _out.Add(id, new Spare(round.Point(i).ToArray(), run.Findings.Changes, round.FirstId + i));
                return;
            }
        }

        _out.Add(id, new Spare(Sample(), run.Findings.Changes, null));
    }

    /// <summary>Keeps a trial of the round whose copy has answered for it.</summary>
    public void Adopt(long id, ReadOnlySpan<double> point, long changes) =>
        _out.Add(id, new Spare(point.ToArray(), changes, null));

    /// <summary>Forgets a trial that is being told, and gives it if it was a spare.</summary>
    public Spare? Settle(long id)
    {
        _highestTold = Math.Max(_highestTold, id);
        return _out.Remove(id, out Spare? spare) ? spare : null;
    }

    public void BeginRound() => _copies.Clear();

    private double[] Sample()
    {
        double[] box = new double[run.Map.Dimension];
        BestPoint best = run.Findings.CopyBest();
        if (best.Score == Score.Failed || _random.Index(2) == 0)
        {
            _random.FillUniform(box, 0, Optimizer.BoxSize);
            return run.Map.ToUser(box);
        }

        run.Map.ToBox(best.Point, box);
        double spread = WidestSpread * Elementary.Exp(-_random.Uniform() * Elementary.Log(SpreadRatio));
        foreach (ref double coordinate in box.AsSpan())
        {
            coordinate += spread * _random.Normal();
        }

        return run.Map.ToUser(box);
    }

    /// <param name="Point">In the user's units.</param>
    /// <param name="Changes">The changes seen when it went out.</param>
    /// <param name="Original">The round's trial that it is a copy of.</param>
    internal sealed record Spare(double[] Point, long Changes, long? Original);
}
