using System.Text;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Link;

/// <summary>A simulator's input file with placeholders. Every other byte reaches the copy as it is.</summary>
internal sealed class Template
{
    /// <summary>Carries the bytes of any code page there and back.</summary>
    private static readonly Encoding Bytewise = Encoding.Latin1;

    private readonly Encoding _encoding;

    /// <summary>Reads it once, so that an edit during the run does not change the function.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public Template(string path)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        (Path, _encoding) = (path, TextFile.EncodingOf(bytes));
        try
        {
            // A byte-order mark stays in the text, and is written again with it.
            Content = _encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            (Content, _encoding) = (Bytewise.GetString(bytes), Bytewise);
        }
    }

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public string Content { get; }

    /// <exception cref="IOException">The copy cannot be written.</exception>
    public void Write(Placeholders placeholders, string[] values, string folder)
    {
        string text = placeholders.Fill(Content, values, folder);
        if (_encoding == Bytewise && text != placeholders.Fill(Content, Array.ConvertAll(values, OnlyAscii), OnlyAscii(folder)))
        {
            throw new IOException($"The code page of {Text.QuotePath(Path)} is unknown, so only ASCII can be filled in, "
                + $"which {Text.Quote(values.Append(folder).First(value => !Ascii.IsValid(value)))} is not. Save it as UTF-8.");
        }

        File.WriteAllBytes(System.IO.Path.Combine(folder, Name), _encoding.GetBytes(text));
    }

    private static string OnlyAscii(string value) => Ascii.IsValid(value) ? value : "";
}
