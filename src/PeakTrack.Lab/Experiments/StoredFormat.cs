using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PeakTrack.Lab.Files;

namespace PeakTrack.Lab.Experiments;

/// <summary>The content of study.json: which runs make up the folder's reports.</summary>
/// <param name="Experiments">One experiment, or the several that make up the paper's study.</param>
/// <param name="IsReproduction">Whether they are the paper's study.</param>
internal sealed record Manifest(IReadOnlyList<Design> Experiments, bool IsReproduction = false);

/// <summary>The content of a run's file.</summary>
internal sealed record StoredRun(
    string ToolVersion, Cell Settings, int Number, long Evaluations, IReadOnlyDictionary<string, double> Measures,
    IReadOnlyList<int> CurveEvaluations, IReadOnlyList<double> CurveErrors)
{
    public static StoredRun Of(PlannedRun run, RunResult result) => new(
        StoredFormat.ToolVersion, run.Cell, run.Run.Number, result.Evaluations, result.Measures,
        [.. result.ErrorCurve.Select(point => point.Evaluations)], [.. result.ErrorCurve.Select(point => point.Error)]);

    public RunResult ToResult() =>
        new(Evaluations, Measures, [.. CurveEvaluations.Zip(CurveErrors, (at, error) => new CurvePoint(at, error))]);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(StoredRun))]
[JsonSerializable(typeof(Dictionary<string, Dictionary<string, string>>), TypeInfoPropertyName = "Defaults")]
internal sealed partial class StoredTypes : JsonSerializerContext;

/// <summary>The envelope of every stored file: one line of JSON with the format's version, a checksum and the content.</summary>
internal static class StoredFormat
{
    private const int Version = 2;

    private static readonly Lazy<Dictionary<string, Dictionary<string, string>>> Format1Defaults = new(() =>
        JsonSerializer.Deserialize(Embedded.Read("format-1-defaults.json"), StoredTypes.Default.Defaults)!);

    public static string ToolVersion { get; } =
        typeof(StoredFormat).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Format 1 did not record the defaults, so those of the release that wrote it are built in.</summary>
    public static IReadOnlyDictionary<string, string>? DefaultsOfFormat1(string name) =>
        Format1Defaults.Value.GetValueOrDefault(name);

    public static string Write<T>(T content, JsonTypeInfo<T> type)
    {
        string json = JsonSerializer.Serialize(content, type);
        return $$"""{"format":{{Version}},"checksum":"{{FileNames.Digest(json)}}","content":{{json}}}""" + "\n";
    }

    /// <summary>Returns null for a damaged file.</summary>
    /// <exception cref="InputException">A later release wrote it, so it must be neither used nor replaced.</exception>
    public static T? Read<T>(string path, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            using JsonDocument file = JsonDocument.Parse(AtomicFile.Read(path));
            int format = file.RootElement.GetProperty("format").GetInt32();
            if (format > Version)
            {
                throw new InputException(
                    $"{Text.QuotePath(path)} has format {format}, which needs a later release than PeakTrack {ToolVersion}.");
            }

            JsonElement content = file.RootElement.GetProperty("content");
            return file.RootElement.GetProperty("checksum").ValueEquals(FileNames.Digest(content.GetRawText()))
                ? content.Deserialize(type)
                : null;
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }
}
