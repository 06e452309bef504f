namespace PeakTrack.Engine;

/// <summary>An optimum's identity, with where it was last seen in the optimizers' box.</summary>
internal sealed class Identity(int id, int dimension)
{
    public int Id { get; } = id;

    public long? Key { get; set; }

    public double[] Point { get; } = new double[dimension];

    public double Score { get; set; }

    /// <summary>Null unless the score is a prediction.</summary>
    public double? Deviation { get; set; }

    public bool IsLive { get; set; }

    /// <summary>The number of changes seen when it was last reported.</summary>
    public long LastSeen { get; set; }

    /// <summary>Its state at its latest event, against which movement is judged.</summary>
    public double[] PublishedPoint { get; } = new double[dimension];

    public (double Score, long Changes) Published { get; set; }

    public static Identity Load(BinaryReader reader, int dimension)
    {
        Identity identity = new(reader.ReadInt32(), dimension)
        {
            Key = reader.ReadOptional(reader.ReadInt64),
            Score = reader.ReadDouble(),
            Deviation = reader.ReadOptional(reader.ReadDouble),
            IsLive = reader.ReadBoolean(),
            LastSeen = reader.ReadInt64(),
            Published = (reader.ReadDouble(), reader.ReadInt64()),
        };
        reader.ReadPoint().CopyTo(identity.Point, 0);
        reader.ReadPoint().CopyTo(identity.PublishedPoint, 0);
        return identity;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Id);
        writer.WriteOptional(Key, writer.Write);
        writer.Write(Score);
        writer.WriteOptional(Deviation, writer.Write);
        writer.Write(IsLive);
        writer.Write(LastSeen);
        writer.Write(Published.Score);
        writer.Write(Published.Changes);
        writer.WritePoint(Point);
        writer.WritePoint(PublishedPoint);
    }
}
