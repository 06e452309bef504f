namespace PeakTrack.Problem;

/// <summary>Looks up names as people type them, and suggests the nearest when none fits.</summary>
internal static class Names
{
    /// <summary>Letter case, hyphens and underscores do not tell names apart.</summary>
    public static bool Match(string a, string b) => Fold(a) == Fold(b);

    public static T Find<T>(IEnumerable<T> items, Func<T, string> nameOf, string name, string what)
    {
        foreach (T item in items)
        {
            if (Match(nameOf(item), name))
            {
                return item;
            }
        }

        throw Unknown(what, name, [.. items.Select(nameOf)]);
    }

    public static InputException Unknown(string what, string name, IReadOnlyCollection<string> known)
    {
        string advice = Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'?"
            : known.Count > 0 ? $"Choose from: {string.Join(", ", known)}."
            : "There are none.";
        return new InputException($"Unknown {what} {Text.Quote(name)}. {advice}");
    }

    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string typed = Fold(name);
        return known
            .Select(candidate => (Name: candidate, Edits: EditDistance(typed, Fold(candidate))))
            .Where(candidate => candidate.Edits <= Math.Max(2, typed.Length / 3)
                || (typed.Length >= 3 && Fold(candidate.Name).StartsWith(typed, StringComparison.Ordinal)))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>Stricter than <see cref="Nearest"/>, for text that may well be meant: one edit for every three letters.</summary>
    public static bool IsSlip(string typed, string name) =>
        EditDistance(Fold(typed), Fold(name)) <= Math.Max(typed.Trim().Length, name.Length) / 3;

    private static string Fold(string name) =>
        name.Trim().Replace("-", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal).ToUpperInvariant();

    /// <summary>Insertions, deletions, replacements and swaps of neighbours each count one.</summary>
    private static int EditDistance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int replace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replace, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
