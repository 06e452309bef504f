using PeakTrack.Lab.Statistics;

namespace PeakTrack.Lab.Paper;

/// <summary>What the data say of a claim.</summary>
/// <param name="Tests">The comparisons that the claim amounts to; none if it cannot be tested.</param>
/// <param name="Confirmed">Those that significantly agree with it.</param>
/// <param name="Contradicted">Those that significantly disagree.</param>
/// <param name="Needed">How many must agree.</param>
internal sealed record Verdict(int Tests, int Confirmed, int Contradicted, int Needed)
{
    public const string Holds = "holds", Fails = "does not hold", Undecided = "undecided", Untestable = "untestable";

    public string Word => this switch
    {
        { Tests: 0 } => Untestable,
        _ when Confirmed >= Needed => Holds,
        _ when Tests - Contradicted < Needed => Fails,
        _ => Undecided,
    };

    /// <summary>Corrects the tests for their number, and counts them.</summary>
    public static Verdict Of(IEnumerable<Evidence> tests, bool isAboutMost = false)
    {
        int[] decisions = [.. Holm.Adjust(tests).Select(test => test.Decision())];
        return new Verdict(
            decisions.Length, decisions.Count(decision => decision > 0), decisions.Count(decision => decision < 0),
            isAboutMost ? (decisions.Length / 2) + 1 : decisions.Length);
    }
}

/// <summary>A statement about the paper's results, as a family of tests.</summary>
/// <param name="Source">The table or figure that the paper draws it from.</param>
/// <param name="Statement">The statement, with the limits that make it testable.</param>
/// <param name="Test">Makes its tests under an interpretation.</param>
/// <param name="IsAboutMost">Whether it is about most of its cases, not all.</param>
internal sealed record Claim(
    string Source, string Statement, Func<Interpretation, IEnumerable<Evidence>> Test, bool IsAboutMost = false)
{
    /// <summary>Whether it checks our replication, and is no claim of the paper.</summary>
    public bool IsCheck { get; init; }

    /// <summary>Whether it rests on a setting that was chosen to match the paper's figures.</summary>
    public bool IsFitted { get; init; }

    public string Kind => IsCheck ? "check" : "claim";

    /// <summary>The statement as people see it.</summary>
    public string Wording => IsCheck ? $"{Statement} (a check of our replication)" : Statement;

    public Verdict Judge(Interpretation interpretation) => Verdict.Of(Test(interpretation), IsAboutMost);
}

/// <summary>Claims that rest on the same kind of evidence. Verdicts of different groups are never added up.</summary>
/// <param name="Key">Its name in JSON and CSV.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Evidence">What its verdicts rest on.</param>
/// <param name="Claims">The claims.</param>
internal sealed record ClaimGroup(string Key, string Title, string Evidence, IReadOnlyList<Claim> Claims);
