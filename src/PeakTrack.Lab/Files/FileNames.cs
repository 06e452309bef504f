using System.Text;

namespace PeakTrack.Lab.Files;

/// <summary>Parts of file names that are safe on every system, made from any text.</summary>
internal static class FileNames
{
    private const int LongestSlug = 60;

    /// <summary>Lower-case ASCII letters and digits, with hyphens for the rest. Different texts can give the same.</summary>
    public static string Slug(string text)
    {
        string words = string.Concat(text.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '));
        string slug = string.Join('-', words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return slug == "" ? "x" : slug[..Math.Min(slug.Length, LongestSlug)].TrimEnd('-');
    }

    /// <summary>The first 16 hexadecimal digits of the text's SHA-256.</summary>
    public static string Digest(string text) => Convert.ToHexStringLower(Sha256.Of(Encoding.UTF8.GetBytes(text)), 0, 8);
}
