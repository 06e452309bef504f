namespace PeakTrack.Lab.Experiments;

/// <summary>One side of a cell, the algorithm or the benchmark, as one release knew it.</summary>
/// <param name="Name">Its name in the catalog.</param>
/// <param name="Revision">Its <see cref="Configurable.Revision"/>.</param>
/// <param name="Options">All the options that it had.</param>
/// <param name="Defaults">Their defaults; null if they are not known.</param>
internal sealed record Edition(
    string Name, int Revision, IReadOnlyDictionary<string, string> Options, IReadOnlyDictionary<string, string>? Defaults)
{
    /// <summary>
    /// Whether a file that asks for <paramref name="today"/> would have asked for this in the release that stored it.
    /// </summary>
    /// <param name="today">What the file means now.</param>
    /// <param name="chosen">The options that the file sets.</param>
    public bool Answers(Edition today, IReadOnlyCollection<string> chosen)
    {
        if (Name != today.Name)
        {
            return false;
        }

        foreach ((string option, string value) in today.Options)
        {
            bool fits;
            if (Options.TryGetValue(option, out string? stored))
            {
                fits = stored == value || (!chosen.Contains(option) && IsDefault(option) && today.IsDefault(option));
            }
            else
            {
                // A new option. Within a revision its default is the behaviour from before it.
                fits = !chosen.Contains(option) || (Revision == today.Revision && today.IsDefault(option));
            }

            if (!fits)
            {
                return false;
            }
        }

        return Options.Keys.All(option => today.Options.ContainsKey(option) || IsDefault(option));
    }

    /// <summary>"revision 1 (now 2)", "size=10 (now 5)"; nothing if the two behave alike.</summary>
    public IEnumerable<string> ChangesUntil(Edition today)
    {
        if (Revision != today.Revision)
        {
            yield return $"revision {Text.Of(Revision)} (now {Text.Of(today.Revision)})";
        }

        foreach ((string option, string value) in Options)
        {
            if (today.Options.TryGetValue(option, out string? now) && now != value)
            {
                yield return $"{option}={value} (now {now})";
            }
        }
    }

    private bool IsDefault(string option) => Defaults?.GetValueOrDefault(option) == Options[option];
}
