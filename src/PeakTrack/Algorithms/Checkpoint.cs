namespace PeakTrack.Algorithms;

/// <summary>Saves or loads state. Each class lists its fields once, for both directions.</summary>
internal sealed class Checkpoint
{
    private readonly BinaryWriter? _writer;
    private readonly BinaryReader? _reader;

    public Checkpoint(BinaryWriter writer) => _writer = writer;

    public Checkpoint(BinaryReader reader) => _reader = reader;

    public bool IsLoading => _reader is not null;

    public double Keep(double value)
    {
        _writer?.Write(value);
        return _reader?.ReadDouble() ?? value;
    }

    public long Keep(long value)
    {
        _writer?.Write(value);
        return _reader?.ReadInt64() ?? value;
    }

    public int Keep(int value) => (int)Keep((long)value);

    public bool Keep(bool value) => Keep(value ? 1 : 0) == 1;

    public double? KeepOptional(double? value) => Keep(value is not null) ? Keep(value ?? 0) : null;

    public long? KeepOptional(long? value) => Keep(value is not null) ? Keep(value ?? 0) : null;

    public double[]? KeepOptional(double[]? values) => Keep(values is not null) ? Keep(values ?? []) : null;

    /// <summary>An array of the saved length is filled in place.</summary>
    public double[] Keep(double[] values)
    {
        int length = Keep(values.Length);
        values = length == values.Length ? values : new double[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = Keep(values[i]);
        }

        return values;
    }

    /// <summary>For the public types, which have a method for each direction.</summary>
    public void Keep(Action<BinaryWriter> save, Action<BinaryReader> load)
    {
        if (_writer is not null)
        {
            save(_writer);
        }
        else if (_reader is not null)
        {
            load(_reader);
        }
    }

    /// <summary>While loading, <paramref name="keep"/> is given the default and makes the item.</summary>
    public void Keep<T>(List<T> items, Func<T?, T> keep)
    {
        int count = Keep(items.Count);
        if (IsLoading)
        {
            items.Clear();
            items.AddRange(Enumerable.Range(0, count).Select(_ => keep(default)));
        }
        else
        {
            items.ForEach(item => keep(item));
        }
    }
}
