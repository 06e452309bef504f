using System.Text;
using CsvHelper;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>A file of separated values, whose rows can be gone through several times without holding them.</summary>
internal sealed class TableFile : IDisposable
{
    private const int LongestRow = 1 << 20, LargestPipe = 256 << 20;

    private readonly string _path;
    private readonly Encoding? _unmarked;

    /// <summary>The same bytes twice, for two readers.</summary>
    private readonly Stream _stream, _twin;

    private TableFile(string path, Stream stream, Encoding? unmarked)
    {
        (_path, _stream, _unmarked) = (path, stream, unmarked);
        _twin = stream is MemoryStream copy ? new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length) : OpenShared(path);
    }

    public static TableFile Open(string path)
    {
        Stream? stream = null;
        try
        {
            if (!File.Exists(path))
            {
                throw new IOException(Directory.Exists(path) ? "It is a folder." : "There is no such file.");
            }

            stream = OpenShared(path);
            stream = stream.CanSeek ? stream : Drain(stream);
            return new TableFile(path, stream, Sniff(stream));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            stream?.Dispose();
            throw new InputException($"Cannot read the table {Text.QuotePath(path)}: {failure.Message}", failure);
        }
    }

    /// <summary>Gives a reader at each row that is not empty, from the header on if its line is known.</summary>
    public IEnumerable<CsvReader> Rows(char separator, long? headerLine = null) =>
        Records(separator, headerLine).Where(row => row.LineNumber >= (headerLine ?? 0) && Width(row) > 0);

    /// <summary>The number of cells, without the empty ones at the end.</summary>
    public static int Width(CsvReader row)
    {
        int width = row.FieldCount;
        while (width > 0 && row.GetSpan(width - 1).Trim(" \t\u001a"u8).IsEmpty)
        {
            width--;
        }

        return width;
    }

    public string Place(long line) => TextFile.Place(_path, (int)Math.Clamp(line, 1, int.MaxValue));

    public InputException Error(long line, string cause) => new($"{Place(line)}: {cause}");

    public void Dispose()
    {
        _stream.Dispose();
        _twin.Dispose();
    }

    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private static int LineBreaks(ReadOnlySpan<byte> text) =>
        text.ContainsAny("\r\n"u8) ? text.Count((byte)'\r') + text.Count((byte)'\n') - text.Count("\r\n"u8) : 0;

    /// <summary>A pipe can be read only once.</summary>
    private static MemoryStream Drain(Stream pipe)
    {
        using (pipe)
        {
            MemoryStream copy = new();
            byte[] chunk = new byte[1 << 16];
            for (int count; (count = pipe.Read(chunk)) > 0;)
            {
                if (copy.Length + count > LargestPipe)
                {
                    throw new IOException($"A pipe may bring {LargestPipe >> 20} MiB. Save the table as a file.");
                }

                copy.Write(chunk, 0, count);
            }

            copy.Position = 0;
            return copy;
        }
    }

    /// <summary>The reader follows a byte-order mark by itself. Without one, a zero byte at the start shows UTF-16.</summary>
    private static Encoding? Sniff(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] =>
                throw new IOException("It is a workbook or an archive. Save the sheet as CSV."),
            [> 0 and < 0xFE, 0, ..] => Encoding.Unicode,
            [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    /// <summary>
    /// A line that starts with # can be a comment, a header or a row, but a quote in it never reaches into the lines below.
    /// So one reader passes over such lines, and a second one, which takes each line by itself, fills them in.
    /// </summary>
    private IEnumerable<CsvReader> Records(char separator, long? headerLine)
    {
        CsvReader Read(Stream stream, bool byLine)
        {
            stream.Position = 0;
            CsvReaderOptions options = new()
            {
                Separator = separator,
                Encoding = _unmarked,
                HasHeader = false,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                MaxRecordSize = LongestRow,
                CommentPrefix = byLine ? null : '#',
                AllowLineBreaksInQuotes = !byLine,
                OnMalformedRecord = !byLine && headerLine is { } line ? row => RefuseOpenQuote(row, line) : null,
            };
            return CsvReader.Create(stream, options, leaveOpen: true);
        }

        using CsvReader rows = Read(_stream, byLine: false), lines = Read(_twin, byLine: true);
        bool hasLine = Advance(lines);
        long firstUnread = 1;
        while (true)
        {
            bool hasRow = Advance(rows);
            long start = hasRow ? rows.LineNumber : long.MaxValue;
            for (; firstUnread < start && hasLine && lines.LineNumber < start; hasLine = Advance(lines))
            {
                if (lines.LineNumber >= firstUnread)
                {
                    yield return lines;
                }
            }

            if (!hasRow)
            {
                yield break;
            }

            firstUnread = start + 1 + LineBreaks(rows.RawRecord);
            yield return rows;
        }
    }

    private bool Advance(CsvReader reader)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException failure)
        {
            throw Error(
                failure.LineNumber, $"A row is longer than {LongestRow >> 20} MiB. Is a quote left open, or is this no table?");
        }
    }

    /// <summary>A stray quote in a note is harmless, unless it swallows the rows below.</summary>
    private void RefuseOpenQuote(CsvMalformedRecord row, long header)
    {
        if (row.LineNumber >= header && row.Reason != CsvMalformedReason.StrayQuote
            && row.RawRecord.AsSpan().ContainsAny('\r', '\n'))
        {
            throw Error(row.LineNumber, $"A quote is left open in {Text.Quote(row.RawRecord)}. Close it, or remove it.");
        }
    }
}
