using System.Collections.ObjectModel;

namespace PeakTrack.Problem;

/// <summary>The numbers that come with a measurement and are only recorded.</summary>
internal static class NamedReadings
{
    public static IReadOnlyDictionary<string, double> None => ReadOnlyDictionary<string, double>.Empty;

    public static void Check(IReadOnlyDictionary<string, double> readings)
    {
        if (readings.Count > 0 && readings.Keys.FirstOrDefault(string.IsNullOrWhiteSpace) is { } blank)
        {
            throw new InputException($"Each of the readings needs a name, but {Text.Of(readings[blank])} has none.");
        }
    }

    public static bool AreEqual(IReadOnlyDictionary<string, double> first, IReadOnlyDictionary<string, double> second) =>
        first.Count == second.Count && first.All(pair => second.TryGetValue(pair.Key, out double x) && x.Equals(pair.Value));
}
