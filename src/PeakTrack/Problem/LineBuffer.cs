namespace PeakTrack.Problem;

/// <summary>Cuts bytes into lines as they arrive, in bounded memory and without allocating.</summary>
/// <param name="longestLine">The most bytes that a line may have.</param>
internal sealed class LineBuffer(int longestLine)
{
    private byte[] _bytes = new byte[Math.Min(1 << 16, longestLine + 1)];
    private int _start, _end;

    /// <summary>What has arrived and has not been taken.</summary>
    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(_start, _end - _start);

    /// <summary>Whether nothing more fits, so that a line not ended by now is too long.</summary>
    public bool IsFull => _end - _start > longestLine;

    /// <summary>Takes the next line, without its line feed. It is valid until the next call of <see cref="Room"/>.</summary>
    public bool TryTake(out ReadOnlyMemory<byte> line)
    {
        int length = Rest.IndexOf((byte)'\n');
        line = _bytes.AsMemory(_start, Math.Max(length, 0));
        _start += length + 1;
        return length >= 0;
    }

    /// <summary>Where to put more bytes; follow it with <see cref="Added"/>.</summary>
    public Memory<byte> Room()
    {
        Rest.CopyTo(_bytes);
        (_start, _end) = (0, _end - _start);
        if (_end == _bytes.Length)
        {
            Array.Resize(ref _bytes, Math.Min(2 * _end, longestLine + 1));
        }

        return _bytes.AsMemory(_end);
    }

    public void Added(int count) => _end += count;

    public void Clear() => _start = _end;
}
