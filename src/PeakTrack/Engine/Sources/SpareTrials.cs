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

    /// <summary>For each of the round's trials that went out again its latest copy, and for each copy its original.</summary>
    private readonly Dictionary<long, long> _copies = [], _originals = [];
    private long _highestTold;

    public ReadOnlySpan<double> Propose(Round round)
    {
        // An answer is overdue when a spare that went out after it is back.
        for (long trial = round.FirstId; _highestTold > round.LastAsked && trial <= round.LastAsked; trial++)
        {
            if (round.IsWaiting(trial) && _highestTold > _copies.GetValueOrDefault(trial))
            {
                long copy = run.Trials.Asked + 1;
                (_copies[trial], _originals[copy]) = (copy, trial);
                return round.Point(round.IndexOf(trial));
            }
        }

        return Sample();
    }

    /// <summary>Notes that a trial has been told, and gives the round's trial that it is a copy of, or 0.</summary>
    public long Tell(long trial)
    {
        _highestTold = Math.Max(_highestTold, trial);
        return _originals.GetValueOrDefault(trial);
    }

    public void BeginRound()
    {
        _copies.Clear();
        _originals.Clear();
    }

    private double[] Sample()
    {
        double[] box = new double[run.Map.Dimension];
        BestPoint best = run.Best.Read();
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
}
