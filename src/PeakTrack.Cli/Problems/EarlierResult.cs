using System.Text.Json;
using PeakTrack.Journal;
using PeakTrack.Lab.Files;

namespace PeakTrack.Cli.Problems;

/// <summary>Reads the file of <c>--warm-start</c>: a journal, or what <c>--json</c> printed. Variables are matched by name.</summary>
internal static class EarlierResult
{
    public static TrackerResult Read(string path, SearchSpace space) =>
        IsJournal(path) ? FromJournal(path, space) : FromJson(path, space);

    public static bool IsJournal(string path)
    {
        // A pipe has no length, and must not lose its first bytes here.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> opening = stackalloc byte[JournalHeader.Opening.Length];
        return file.CanSeek && opening[..file.Read(opening)].SequenceEqual(JournalHeader.Opening);
    }

    private static TrackerResult FromJournal(string path, SearchSpace space)
    {
        using var journal = JournalReader.Open(path);
        string[] names = [.. journal.Header.Space.Variables.Select(variable => variable.Name)];
        Optimum Reorder(Optimum optimum) => optimum with { Point = Pick(names.Zip(optimum.Point).ToDictionary(), path, space) };
        TrackerResult result = journal.Summarize().ToResult();
        Optimum? best = result.Best ?? result.ClosestToFeasible;
        return ToResult([.. result.Optima.Select(Reorder)], best is null ? null : Reorder(best));
    }

    private static TrackerResult FromJson(string path, SearchSpace space)
    {
        Optimum ToOptimum(JsonElement optimum) => new(
            optimum.TryGetProperty("id", out JsonElement id) && id.ValueKind != JsonValueKind.Null ? id.GetInt32() : null,
            Pick(optimum.GetProperty("point").EnumerateObject().ToDictionary(x => x.Name, x => x.Value.GetDouble()), path, space),
            double.NaN);

        try
        {
            var result = JsonElement.Parse(TextFile.Read(path));
            bool hasBest = (result.TryGetProperty("best", out JsonElement best) && best.ValueKind != JsonValueKind.Null)
                || result.TryGetProperty("closestToFeasible", out best);
            return ToResult([.. result.GetProperty("optima").EnumerateArray().Select(ToOptimum)], hasBest ? ToOptimum(best) : null);
        }
        catch (Exception failure) when (JournalJson.IsWrongShape(failure))
        {
            throw new InputException(
                $"{Text.QuotePath(path)} is neither a journal nor a result that --json printed: {failure.Message}", failure);
        }
    }

    private static double[] Pick(Dictionary<string, double> point, string path, SearchSpace space) =>
    [
        .. space.Variables.Select(variable => variable.IsFixed ? variable.Low
            : point.TryGetValue(variable.Name, out double value) ? value
            : throw new InputException($"The warm start {Text.QuotePath(path)} has no variable {Text.Quote(variable.Name)}.")),
    ];

    /// <summary>A warm start uses only the points.</summary>
    private static TrackerResult ToResult(Optimum[] optima, Optimum? best) => new()
    {
        Algorithm = "",
        Seed = 0,
        Evaluations = 0,
        Failures = 0,
        Changes = 0,
        StopReason = null,
        Best = best,
        Optima = optima,
    };
}
