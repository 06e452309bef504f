using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// A run's best measurement. What the run did not measure itself is kept apart, as it gives way to an evaluation of its point.
/// </summary>
internal sealed class BestSoFar(SearchSpace space, Goal goal)
{
    private readonly BestPoint _evaluated = new(space.Dimension), _unasked = new(space.Dimension);

    public void ConsiderUnasked(in Reading reading) => _unasked.Consider(reading.Point, reading.Value, reading.ScoreFor(goal));

    public void Consider(in Reading reading)
    {
        _evaluated.Consider(reading.Point, reading.Value, reading.ScoreFor(goal));
        _unasked.YieldTo(reading.Point, reading.ScoreFor(goal), space);
    }

    public void Consider(Round round)
    {
        _evaluated.Consider(round, round.FirstCurrent);
        _unasked.YieldTo(round, space);
    }

    /// <summary>Of the round that revealed a change, only the last point is known to have come after it.</summary>
    public void ConsiderLastOf(Round round) => _evaluated.Consider(round, round.Count - 1);

    public void Outdate()
    {
        _evaluated.Outdate();
        _unasked.Outdate();
    }

    /// <summary>A copy of the best, with what an unfinished round has been told.</summary>
    public BestPoint Read(Round? round = null)
    {
        (BestPoint evaluated, BestPoint unasked) = (_evaluated.Copy(), _unasked.Copy());
        if (round is not null)
        {
            evaluated.Consider(round, round.FirstCurrent);
            unasked.YieldTo(round, space);
        }

        return evaluated.Or(unasked);
    }

    public void Transfer(Checkpoint checkpoint)
    {
        _evaluated.Transfer(checkpoint);
        _unasked.Transfer(checkpoint);
    }
}
