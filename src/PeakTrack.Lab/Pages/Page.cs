using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Pages;

/// <summary>Makes one HTML file that works offline, from the sources in Web/ and a page's data.</summary>
internal static partial class Page
{
    /// <summary>The default encoder escapes every &lt;, so no text in the data can end its script element.</summary>
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Converters = { new FiniteOrNull(), new PrintableText() },
    };

    /// <param name="script">The page's module, such as run.js.</param>
    /// <param name="data">What that module's JSDoc types describe.</param>
    public static string Build(string script, object data) =>
        Slot().Replace(Source("page.html"), slot => slot.Groups[1].Value switch
        {
            "style" => $"<style>\n{Source("page.css")}</style>",
            "data" => $"""<script id="data" type="application/json">{ToJson(data)}</script>""",
            _ => $"<script type=\"module\">\n{Bundle(script, [])}</script>",
        });

    public static string ToJson(object data) => JsonSerializer.Serialize(data, Json);

    /// <summary>A variable as Web/variable.js takes it.</summary>
    public static object DataOf(Variable v) => new { v.Name, v.Low, v.High, kind = Text.NameOf(v.Kind), v.Step, v.Choices };

    /// <summary>Refuses, before any work is done, a path where a page would destroy something else.</summary>
    public static void CheckTarget(string path)
    {
        string? fault = path.Trim() == "" ? "it is no name"
            : Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? "it is a folder"
            : new FileInfo(path) is { Exists: true, Length: > 0 } file && !MayBePage(file) ? "a file there is no page"
            : null;
        if (fault is not null)
        {
            throw new InputException($"Cannot write the page to {Text.QuotePath(path)}: {fault}.");
        }
    }

    public static void Save(string path, string page)
    {
        CheckTarget(path);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(path, page);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write the page to {Text.QuotePath(path)}: {failure.Message}", failure);
        }
    }

    /// <summary>A number with only the digits that a figure needs, which keeps a page small.</summary>
    public static double Short(double value, int digits = 6) => Text.Round(value, digits);

    private static bool MayBePage(FileInfo file)
    {
        using FileStream stream = new(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[JournalHeader.Opening.Length];
        start = start[..(stream.CanSeek ? stream.Read(start) : 0)];
        return start.StartsWith("<!doctype html>"u8)
            || (file.Extension.ToUpperInvariant() is ".HTML" or ".HTM" && !start.SequenceEqual(JournalHeader.Opening));
    }

    /// <summary>Puts each module in the place of its first import. So the modules of a page share one scope of names.</summary>
    private static string Bundle(string module, HashSet<string> included) =>
        included.Add(module) ? Import().Replace(Source(module), import => Bundle(import.Groups[1].Value, included)) : "";

    private static string Source(string name) => Embedded.Read($"pages/{name}");

    [GeneratedRegex("<!-- (style|data|script) -->")]
    private static partial Regex Slot();

    [GeneratedRegex("""^import [^;]+ from "\./([^"]+)";\r?\n""", RegexOptions.Multiline)]
    private static partial Regex Import();

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    /// <summary>A saved SVG file cannot hold control characters.</summary>
    private sealed class PrintableText : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Any(char.IsControl) ? Text.Printable(value) : value);
    }
}
