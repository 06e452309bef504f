using System.Text;

namespace PeakTrack.Lab.Files;

/// <summary>Decodes a text file as editors and shells really save it. Every file that a user writes is read through here.</summary>
internal static class TextFile
{
    public const int MaxBytes = 16 << 20;

    private static readonly Encoding Utf8 = new UTF8Encoding(true, true);
    private static readonly Encoding Utf16Little = new UnicodeEncoding(false, true, true);
    private static readonly Encoding Utf16Big = new UnicodeEncoding(true, true, true);

    /// <summary>UTF-32 comes first, since its little-endian mark begins like that of UTF-16.</summary>
    private static readonly Encoding[] Marked =
        [new UTF32Encoding(false, true, true), new UTF32Encoding(true, true, true), Utf8, Utf16Little, Utf16Big];

    /// <summary>The file's text, without a byte-order mark and with \n for every line ending.</summary>
    /// <exception cref="InputException">The file is missing, unreadable, too large or no text.</exception>
    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        Encoding encoding = EncodingOf(bytes);
        int start = bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        string text;
        try
        {
            text = WithNewlines(encoding.GetString(bytes.AsSpan(start)));
        }
        catch (DecoderFallbackException failure)
        {
            string lenient = WithNewlines(Encoding.GetEncoding(encoding.CodePage).GetString(bytes.AsSpan(start)));
            throw Undecodable(path, lenient, lenient.IndexOf('\uFFFD', StringComparison.Ordinal), encoding, failure);
        }

        return text.IndexOf('\0', StringComparison.Ordinal) is var nul and >= 0 ? throw Undecodable(path, text, nul, encoding) : text;
    }

    /// <summary>"file:line", the form that editors jump to. Lines count from 1.</summary>
    public static string Place(string path, int line) => $"{Text.Printable(path)}:{Text.Of(line)}";

    /// <summary>The Unicode encoding that the bytes are marked with or look like. It throws on bytes that do not fit.</summary>
    public static Encoding EncodingOf(byte[] bytes) =>
        Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) ?? Guess(bytes);

    public static string WithNewlines(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{Text.QuotePath(path)} is a folder, not a file.");
        }

        try
        {
            // A pipe has no length, so the limit is kept while reading.
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using MemoryStream bytes = new();
            byte[] chunk = new byte[1 << 16];
            while (bytes.Length <= MaxBytes && file.Read(chunk) is var count and > 0)
            {
                bytes.Write(chunk, 0, count);
            }

            return bytes.Length <= MaxBytes ? bytes.ToArray() : throw new IOException($"It is larger than {MaxBytes >> 20} MB.");
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file {Text.QuotePath(path)}.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {Text.QuotePath(path)}: {failure.Message}", failure);
        }
    }

    /// <summary>In UTF-16 the high byte of every ASCII character is zero; UTF-8 text has no zero bytes.</summary>
    private static Encoding Guess(byte[] bytes)
    {
        int even = 0, odd = 0;
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            (even, odd) = (even + (bytes[i] == 0 ? 1 : 0), odd + (bytes[i + 1] == 0 ? 1 : 0));
        }

        return Math.Max(even, odd) <= bytes.Length / 8 ? Utf8 : odd >= even ? Utf16Little : Utf16Big;
    }

    private static InputException Undecodable(string path, string text, int index, Encoding encoding, Exception? cause = null)
    {
        int line = text.AsSpan(0, Math.Max(index, 0)).Count('\n') + 1;
        string name = encoding.WebName.ToUpperInvariant();
        return new($"{Place(path, line)}: This is not {name} text. Save the file as UTF-8.", cause);
    }
}
