using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Paper;

/// <summary>What the data say of a claim.</summary>
/// <param name="Tests">The comparisons that the claim amounts to.</param>
/// <param name="Confirmed">Those that significantly agree with it.</param>
/// <param name="Contradicted">Those that significantly disagree.</param>
/// <param name="Needed">How many must agree.</param>
internal sealed record Verdict(int Tests, int Confirmed, int Contradicted, int Needed)
{
    public const string Holds = "holds", Fails = "does not hold", Undecided = "undecided";

    public string Word => Confirmed >= Needed ? Holds : Tests - Contradicted < Needed ? Fails : Undecided;
}

/// <summary>A statement of the paper, as a family of tests.</summary>
/// <param name="Source">The table or figure that the paper draws it from.</param>
/// <param name="Statement">The statement, with the limits that make it testable.</param>
/// <param name="Test">Makes its tests under a reading.</param>
/// <param name="IsAboutMost">Whether it is about most of its cases, not all.</param>
internal sealed record Claim(string Source, string Statement, Func<Reading, IEnumerable<Evidence>> Test, bool IsAboutMost = false)
{
    public Verdict Judge(Reading reading)
    {
        int[] decisions = [.. Holm.Adjust(Test(reading)).Select(test => test.Decision())];
        return new Verdict(
            decisions.Length, decisions.Count(decision => decision > 0), decisions.Count(decision => decision < 0),
            IsAboutMost ? (decisions.Length / 2) + 1 : decisions.Length);
    }
}
