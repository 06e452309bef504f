namespace PeakTrack.Engine;

// The whole state of a sequential run, as bytes. An optimizer that yields batches lives in iterators, which cannot be saved.
internal sealed partial class RunEngine
{
    /// <summary>An engine that goes on as the saved one would; null if the state is not one that this release wrote.</summary>
    public static RunEngine? TryLoad(RunSetup setup, Origin? origin, byte[] state)
    {
        RunEngine engine = new(setup, origin);
        using BinaryReader reader = new(new MemoryStream(state));
        try
        {
            if (engine._dealer is not SequentialDealer dealer || reader.ReadInt32() != SavedState.Layout)
            {
                return null;
            }

            engine._run.Load(reader);
            dealer.Load(reader);
            return reader.BaseStream.Position == state.Length ? engine : null;
        }
        catch (Exception)
        {
            // An optimizer whose state has changed without a new revision can fail in any way, and the replay does without it.
            return null;
        }
    }

    /// <summary>The state; null if this is no moment to save it.</summary>
    public byte[]? TrySave()
    {
        if (_dealer is not SequentialDealer { CanSave: true } dealer)
        {
            return null;
        }

        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        writer.Write(SavedState.Layout);
        _run.Save(writer);
        dealer.Save(writer);
        return state.ToArray();
    }
}
