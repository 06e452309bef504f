using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

// The whole state of a run, as bytes.
internal sealed partial class RunEngine
{
    /// <summary>Raise it when a part of the engine saves something else. Other layouts are passed over.</summary>
    private const int CheckpointLayout = 7;

    /// <inheritdoc cref="ProposalSource.HasCheckpoints"/>
    public bool HasCheckpoints => _source.HasCheckpoints;

    /// <summary>An engine that goes on as the saved one would; null if the state is not one that this release wrote.</summary>
    public static RunEngine? TryLoad(RunSetup setup, byte[] state)
    {
        RunEngine engine = new(setup);
        using BinaryReader reader = new(new MemoryStream(state));
        try
        {
            if (reader.ReadInt32() != CheckpointLayout)
            {
                return null;
            }

            engine.Transfer(new Checkpoint(reader));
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
        if (!_source.CanSave)
        {
            return null;
        }

        using MemoryStream state = new();
        using BinaryWriter writer = new(state);
        writer.Write(CheckpointLayout);
        Transfer(new Checkpoint(writer));
        return state.ToArray();
    }

    private void Transfer(Checkpoint checkpoint)
    {
        (_handedOverAt, ReadingsKept) = (checkpoint.Keep(_handedOverAt), checkpoint.Keep(ReadingsKept));
        checkpoint.Keep(_readings, kept => (kept.Reading.Transfer(checkpoint), checkpoint.Keep(kept.Changes)));
        _run.Transfer(checkpoint);
        _earlyStop.Transfer(checkpoint);

        // An optimizer's random stream depends on the number of handovers, which is known only now.
        _source = checkpoint.IsLoading ? ProposalSource.Start(_run, starts: []) : _source;
        _source.Transfer(checkpoint);
    }
}
