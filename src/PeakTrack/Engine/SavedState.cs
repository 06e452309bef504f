namespace PeakTrack.Engine;

/// <summary>The values that the engine's parts write into a checkpoint.</summary>
internal static class SavedState
{
    /// <summary>Raise it when any part saves something else. A checkpoint of another layout is passed over.</summary>
    public const int Layout = 1;

    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadAll<T>(this BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }

    public static void WritePoint(this BinaryWriter writer, IReadOnlyList<double> point) => writer.WriteAll(point, writer.Write);

    public static double[] ReadPoint(this BinaryReader reader) => [.. reader.ReadAll(reader.ReadDouble)];

    public static void WriteTrial(this BinaryWriter writer, long id, double[] point)
    {
        writer.Write(id);
        writer.WritePoint(point);
    }

    public static (long Id, double[] Point) ReadTrial(this BinaryReader reader) => (reader.ReadInt64(), reader.ReadPoint());

    public static void WriteOptional<T>(this BinaryWriter writer, T? value, Action<T> write)
        where T : struct => writer.WriteAll(value is { } given ? [given] : [], write);

    public static T? ReadOptional<T>(this BinaryReader reader, Func<T> read)
        where T : struct => reader.ReadAll(read) is [var value] ? value : null;
}
