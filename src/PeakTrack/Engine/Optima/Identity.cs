using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>An optimum's identity, with where it was last seen in the optimizers' box.</summary>
internal sealed class Identity(int dimension)
{
    public int Id { get; set; }

    public long? Key { get; set; }

    public double[] Point { get; } = new double[dimension];

    public double Score { get; set; }

    /// <summary>Null unless the score is a prediction.</summary>
    public double? Deviation { get; set; }

    public bool IsListed { get; set; }

    /// <summary>The number of changes seen when it was last reported.</summary>
    public long LastSeen { get; set; }

    /// <summary>Its state at its latest event, against which movement is judged.</summary>
    public double[] PublishedPoint { get; } = new double[dimension];

    public (double Score, long Changes) Published { get; set; }

    public Identity Transfer(Checkpoint checkpoint)
    {
        (Id, Key, IsListed) = (checkpoint.Keep(Id), checkpoint.KeepOptional(Key), checkpoint.Keep(IsListed));
        (Score, Deviation, LastSeen) = (checkpoint.Keep(Score), checkpoint.KeepOptional(Deviation), checkpoint.Keep(LastSeen));
        Published = (checkpoint.Keep(Published.Score), checkpoint.Keep(Published.Changes));
        checkpoint.Keep(Point);
        checkpoint.Keep(PublishedPoint);
        return this;
    }
}
