namespace PeakTrack.Lab;

/// <summary>The titles and labels that users give.</summary>
internal static class Labels
{
    private const int Longest = 200;

    public static string Read(TomlValue value) =>
        value.AsText().Trim() is { Length: > 0 and <= Longest } text && !text.Any(char.IsControl)
            ? text
            : throw value.Error(
                $"{Text.Quote(value.Key)} must be one line of 1 to {Longest} characters, but is {Text.Quote(value.AsText())}.");

    /// <summary>Finds a label as <see cref="Names"/> does, but the exact one first: sPSO is not SPSO.</summary>
    public static string Find(IReadOnlyList<string> labels, string label, string what) =>
        labels.Contains(label) ? label : Names.Find(labels, known => known, label, what);

    /// <summary>"peaks=10 shift=2".</summary>
    public static string Of(IEnumerable<KeyValuePair<string, string>> options) =>
        Text.Printable(string.Join(' ', options.Select(option => $"{option.Key}={option.Value}")));
}
