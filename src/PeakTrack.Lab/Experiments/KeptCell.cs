using System.Text.Json.Serialization;

namespace PeakTrack.Lab.Experiments;

/// <summary>A cell that an earlier release stored, and that stands for an algorithm on a problem.</summary>
/// <param name="Algorithm">The algorithm's label.</param>
/// <param name="Problem">The problem's label.</param>
/// <param name="Settings">The stored cell.</param>
/// <param name="Changes">How its two sides have changed since, in words; empty if they only gained options.</param>
internal sealed record KeptCell(string Algorithm, string Problem, Cell Settings, IReadOnlyList<string> Changes)
{
    /// <summary>Whether today's runs would differ, so that none may be added to it.</summary>
    [JsonIgnore]
    public bool IsOutdated => Changes.Count > 0;
}
