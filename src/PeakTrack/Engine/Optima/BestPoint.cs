using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>The best of some measurements since the latest change, in the user's units.</summary>
internal sealed class BestPoint(int dimension)
{
    /// <summary>After a change the old best stays only until any valid measurement replaces it.</summary>
    private double _scoreToBeat = Algorithms.Score.Failed;

    public double[] Point { get; } = new double[dimension];

    public double Value { get; private set; }

    public double Score { get; private set; } = Algorithms.Score.Failed;

    /// <summary>Whether it was measured since the latest change.</summary>
    public bool IsCurrent => _scoreToBeat > Algorithms.Score.Failed;

    public void Outdate() => _scoreToBeat = Algorithms.Score.Failed;

    public bool IsBeatenBy(double score) => score > _scoreToBeat;

    public void Consider(ReadOnlySpan<double> point, double value, double score)
    {
        if (score > _scoreToBeat)
        {
            point.CopyTo(Point);
            (Value, Score, _scoreToBeat) = (value, score, score);
        }
    }

    /// <summary>Goes through the round in its own order, so that the order of the tells cannot matter.</summary>
    public void Consider(Round round, int first)
    {
        // What the round was told before a change is outdated, but better than no point at all.
        if (first > 0 && Score == Algorithms.Score.Failed)
        {
            Consider(round, round.Scores[..first], 0);
            Outdate();
        }

        Consider(round, round.Scores, first);
    }

    /// <summary>Gives way to a new evaluation of the same point, as a value that the run did not measure itself must.</summary>
    public void YieldTo(ReadOnlySpan<double> point, double score, SearchSpace space)
    {
        // The way through the optimizers' box rounds a point.
        const double Rounding = 1e-12;
        bool same = score > Algorithms.Score.Failed;
        for (int v = 0; same && v < point.Length; v++)
        {
            Variable variable = space.Variables[v];
            same = Math.Abs(variable.Gap(Point[v], point[v])) <= Rounding * (variable.High - variable.Low);
        }

        if (same)
        {
            Score = _scoreToBeat = Algorithms.Score.Failed;
        }
    }

    public void YieldTo(Round round, SearchSpace space)
    {
        for (int i = 0; i < round.Count && Score > Algorithms.Score.Failed; i++)
        {
            YieldTo(round.Point(i), round.Scores[i], space);
        }
    }

    /// <summary>This one, unless the other is more recent or better.</summary>
    public BestPoint Or(BestPoint other)
    {
        if (IsCurrent != other.IsCurrent)
        {
            return IsCurrent ? this : other;
        }

        return other.Score > Score ? other : this;
    }

    public BestPoint Copy()
    {
        BestPoint copy = new(dimension) { Value = Value, Score = Score, _scoreToBeat = _scoreToBeat };
        Point.CopyTo(copy.Point, 0);
        return copy;
    }

    public Optimum ToOptimum() => new(null, [.. Point], Value);

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(Point);
        (Value, Score, _scoreToBeat) = (checkpoint.Keep(Value), checkpoint.Keep(Score), checkpoint.Keep(_scoreToBeat));
    }

    private void Consider(Round round, ReadOnlySpan<double> scores, int first)
    {
        for (int i = first; i < scores.Length; i++)
        {
            if (scores[i] > _scoreToBeat)
            {
                Consider(round.Point(i), round.Value(i), scores[i]);
            }
        }
    }
}
