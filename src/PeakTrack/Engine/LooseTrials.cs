namespace PeakTrack.Engine;

/// <summary>
/// Unanswered trials that have left the usual path: those overtaken by a change, and those to be handed out again.
/// </summary>
internal sealed class LooseTrials
{
    /// <summary>They can still be told, but teach the optimizer nothing.</summary>
    private readonly Dictionary<long, double[]> _overtaken = [];

    /// <summary>Highest id first, so that the next one comes off the end.</summary>
    private readonly List<long> _offers = [];

    public int Offered => _offers.Count;

    public double[]? OvertakenPoint(long id) => _overtaken.GetValueOrDefault(id);

    public void Overtake(long id, double[] point) => _overtaken.Add(id, point);

    /// <summary>Offers the overtaken trials and these others.</summary>
    public void OfferAll(IEnumerable<long> waiting)
    {
        _offers.Clear();
        _offers.AddRange(_overtaken.Keys.Concat(waiting));
        _offers.Sort();
        _offers.Reverse();
    }

    public void Offer(long id) => _offers.Insert(_offers.FindLastIndex(other => other > id) + 1, id);

    public bool TryTakeOffer(out long id)
    {
        id = _offers.Count > 0 ? _offers[^1] : 0;
        if (id > 0)
        {
            _offers.RemoveAt(_offers.Count - 1);
        }

        return id > 0;
    }

    /// <summary>Forgets a trial that is being told, and says whether it had been overtaken.</summary>
    public bool Settle(long id)
    {
        _offers.Remove(id);
        return _overtaken.Remove(id);
    }

    /// <summary>Leaves out the offers, as a resumed run offers every trial that is out.</summary>
    public void Save(BinaryWriter writer) => writer.WriteAll(_overtaken, trial => writer.WriteTrial(trial.Key, trial.Value));

    public void Load(BinaryReader reader) => reader.ReadAll(reader.ReadTrial).ForEach(trial => Overtake(trial.Id, trial.Point));
}
