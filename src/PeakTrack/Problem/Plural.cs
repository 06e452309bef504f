namespace PeakTrack.Problem;

/// <summary>Counts in messages.</summary>
internal static class Plural
{
    /// <summary>"1 run", "2 runs". Give <paramref name="many"/> where the plural is not made with an s.</summary>
    public static string Of(long count, string one, string? many = null) =>
        $"{Text.Of(count)} {(count == 1 ? one : many ?? $"{one}s")}";
}
