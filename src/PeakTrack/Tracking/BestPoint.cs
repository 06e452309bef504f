namespace PeakTrack.Tracking;

/// <summary>The best evaluation since the latest change, in the user's units.</summary>
internal sealed class BestPoint(int dimension)
{
    /// <summary>After a change the old best stands only until any valid evaluation replaces it.</summary>
    private double _scoreToBeat = Algorithms.Score.Failed;

    public double[] Point { get; } = new double[dimension];

    public double Value { get; private set; }

    public double Score { get; private set; } = Algorithms.Score.Failed;

    public void Outdate() => _scoreToBeat = Algorithms.Score.Failed;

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

    private void Consider(Round round, ReadOnlySpan<double> scores, int first)
    {
        int winner = -1;
        for (int i = first; i < scores.Length; i++)
        {
            if (scores[i] > _scoreToBeat)
            {
                (winner, _scoreToBeat) = (i, scores[i]);
            }
        }

        if (winner >= 0)
        {
            round.Point(winner).CopyTo(Point);
            (Value, Score) = (round.Value(winner), _scoreToBeat);
        }
    }

    /// <summary>A copy that also knows what an unfinished round has been told.</summary>
    public BestPoint Including(Round round)
    {
        BestPoint copy = new(dimension) { Value = Value, Score = Score, _scoreToBeat = _scoreToBeat };
        Point.CopyTo(copy.Point, 0);
        copy.Consider(round, round.FirstCurrent);
        return copy;
    }
}
