using System.Globalization;

namespace PeakTrack.Tests;

/// <summary>A line of pins.txt: digests of the points that an algorithm asked for in a scenario, and of what it listed.</summary>
internal sealed record Pin(string Algorithm, int Revision, string Scenario, string Points, string Optima)
{
    public static Pin[] ReadAll(string file) => [.. File.ReadLines(file).Select(Parse)];

    public static Pin Parse(string line) => line.Split(' ') is [var algorithm, var revision, var scenario, var points, var optima]
        ? new(algorithm, int.Parse(revision, CultureInfo.InvariantCulture), scenario, points, optima)
        : throw new FormatException($"This is no pin: {line}");

    public string DifferenceFrom(Pin other)
    {
        if (Revision != other.Revision)
        {
            return $"pinned at revision {other.Revision}";
        }

        return Points != other.Points ? "other points" : "the same points, but other optima or ids";
    }

    public override string ToString() => $"{Algorithm} {Revision} {Scenario} {Points} {Optima}";
}
