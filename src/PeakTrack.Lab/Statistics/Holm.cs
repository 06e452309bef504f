namespace PeakTrack.Lab.Statistics;

/// <summary>Holm's step-down correction for a family of tests.</summary>
internal static class Holm
{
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
}
