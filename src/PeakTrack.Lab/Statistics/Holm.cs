namespace PeakTrack.Lab;

/// <summary>Holm's step-down correction for a family of tests.</summary>
internal static class Holm
{
    /// <summary>The level below which a corrected p-value counts as significant.</summary>
    public const double Level = 0.05;

    public static Evidence[] Adjust(IEnumerable<Evidence> family)
    {
        Evidence[] tests = [.. family];
        double highest = 0;
        int remaining = tests.Length;
        foreach (int i in Enumerable.Range(0, tests.Length).OrderBy(i => tests[i].P).ToArray())
        {
            highest = Math.Max(highest, Math.Min(1, remaining-- * tests[i].P));
            tests[i] = tests[i] with { P = highest };
        }

        return tests;
    }

    /// <summary>The sign of a significant result, and 0 for any other.</summary>
    public static int Decision(this Evidence test) => test.P < Level ? test.Sign : 0;
}
