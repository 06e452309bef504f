using System.Text.Json;

namespace PeakTrack.Journal;

/// <summary>
/// Reads a journal one record at a time, in bounded memory, as far as it was written when it was opened. A run may be
/// writing it meanwhile. A torn last record is dropped; damage elsewhere is an <see cref="InputException"/>.
/// </summary>
internal sealed class JournalReader : IDisposable
{
    private const int LongestLine = 1 << 28;

    private readonly string _path;
    private readonly JournalHeader? _header;
    private readonly BulkRecords _bulk = new();
    private LineBuffer _lines = new(LongestLine);
    private Stream _stream;
    private long _length, _soundLines, _evaluations;
    private uint _checksum;

    /// <summary>The path only names the journal in messages.</summary>
    public JournalReader(Stream stream, string path)
    {
        (_stream, _path, _length) = (stream, path, stream.CanSeek ? stream.Length : 0);
        if (stream.CanSeek)
        {
            stream.Position = 0;
        }

        Fill();
        int shared = _lines.Rest.CommonPrefixLength(JournalHeader.Opening);
        if (!stream.CanSeek || shared < Math.Min(_lines.Rest.Length, JournalHeader.Opening.Length))
        {
            throw new InputException($"{Text.QuotePath(path)} is not a PeakTrack journal.");
        }

        _header = Next(ToHeader);
    }

    /// <summary>Whether the run ended before even its header was whole.</summary>
    public bool IsEmpty => _header is null;

    public JournalHeader Header => _header ?? throw new InputException($"The journal {Text.QuotePath(_path)} is empty.");

    /// <summary>Where the whole records read so far end, and the checksum there.</summary>
    public (long Length, uint Checksum) End { get; private set; }

    /// <summary>Opens a journal's file without a buffer, and turns what is wrong with its path into one line.</summary>
    public static FileStream OpenFile(string path, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            return new FileStream(path, mode, access, share, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                FileNotFoundException => "there is no such file.",
                ArgumentException when path == "" => "its name is empty.",
                DirectoryNotFoundException => "its folder does not exist.",
                _ => Directory.Exists(path) ? "it is a folder." : failure.Message,
            };
            throw new InputException($"Cannot open the journal {Text.QuotePath(path)}: {cause}", failure);
        }
    }

    /// <summary>The records that have not been read yet, in order.</summary>
    public IEnumerable<JournalRecord> Records()
    {
        Func<ReadOnlyMemory<byte>, JournalRecord> toRecord = ToRecord;
        while (!IsEmpty && Next(toRecord) is { } record)
        {
            yield return record;
        }
    }

    /// <summary>The records from the first again, up to the same end.</summary>
    public IEnumerable<JournalRecord> AllRecords()
    {
        (_stream.Position, _lines, _soundLines, _evaluations, _checksum, End) = (0, new(LongestLine), 0, 0, 0, default);
        Next(ToHeader);
        return Records();
    }

    /// <summary>
    /// Goes on from <see cref="End"/> in the file as it is now, also after <see cref="Dispose"/>. False if that no longer begins
    /// with the records read so far, which the checksum at their end shows.
    /// </summary>
    public bool TryGoOn(Stream stream)
    {
        if (IsEmpty || !stream.CanSeek || stream.Length < End.Length)
        {
            return false;
        }

        Span<byte> end = stackalloc byte[LineChecksum.Length + "\r\n".Length];
        stream.Position = End.Length - end.Length;
        stream.ReadExactly(end);
        if (!LineChecksum.EndsWith(end.TrimEnd("\r\n"u8), End.Checksum))
        {
            return false;
        }

        _lines.Clear();
        (_stream, _length, _checksum) = (stream, stream.Length, End.Checksum);
        return true;
    }

    public void Dispose() => _stream.Dispose();

    private T? Next<T>(Func<ReadOnlyMemory<byte>, T> convert)
        where T : class
    {
        ReadOnlyMemory<byte> line;
        while (!_lines.TryTake(out line))
        {
            if (!Fill())
            {
                return _lines.IsFull ? throw Damaged("the line has no end") : null;
            }
        }

        long end = End.Length + line.Length + 1;
        if (!LineChecksum.Check(ref _checksum, line.Span))
        {
            // A power cut can leave the end of the last record and lose its middle.
            return end == _length && _soundLines > 0 ? null : throw Damaged("its checksum does not fit");
        }

        try
        {
            T result = convert(line);
            (End, _soundLines) = ((end, _checksum), _soundLines + 1);
            return result;
        }
        catch (Exception failure) when (JournalJson.IsWrongShape(failure))
        {
            throw Damaged("it is no record that this release knows");
        }
    }

    private bool Fill()
    {
        Span<byte> room = _lines.Room().Span;
        int count = _length == 0 ? 0 : _stream.Read(room[..(int)Math.Min(room.Length, _length - _stream.Position)]);
        _lines.Added(count);
        return count > 0;
    }

    private JournalHeader ToHeader(ReadOnlyMemory<byte> line)
    {
        using var header = JsonDocument.Parse(line);
        return header.RootElement.GetProperty("version").GetInt32() is var version and (< 1 or > JournalHeader.Version)
            ? throw new InputException($"The journal {Text.QuotePath(_path)} has format version {version}, "
                + $"but this release reads versions 1 to {JournalHeader.Version}. Upgrade PeakTrack.")
            : JournalHeader.Read(header.RootElement);
    }

    private JournalRecord ToRecord(ReadOnlyMemory<byte> line)
    {
        JournalRecord record = _bulk.TryRead(LineChecksum.BodyOf(line.Span), _evaluations) ?? RecordFormat.Read(line, _evaluations);
        _evaluations = record.Evaluations;
        return record;
    }

    private InputException Damaged(string how) =>
        new($"The journal {Text.QuotePath(_path)} is damaged at line {_soundLines + 1}: {how}. The lines before it are sound.");
}
