using PeakTrack.Cli.Commands;
using PeakTrack.Cli.Output;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Paper;

namespace PeakTrack.Tests;

public class ReproductionTests
{
    [Fact]
    public void The_whole_study_runs_on_shortened_problems()
    {
        using TempFolder folder = new();
        using StringWriter output = new(), error = new();
        Grid[] experiments = [.. PaperStudy.Experiments.Select(name => ExperimentFile.Parse(
            PaperStudy.SourceOf(name).Replace("environments = 100", "environments = 1"), name, Catalog.BuiltIn, runs: 1))];

        int status = ReproduceCommand.Execute(
            new Terminal(TextReader.Null, output, error, TestContext.Current.CancellationToken), experiments, folder.Root,
                null, json: true);

        Outcome outcome = new(status, output.ToString(), error.ToString());
        Assert.Equal((0, Studies.RunFiles(folder.Root).Length), (outcome.Count("missing"), outcome.Count("executed")));
        string[] Of(string key) =>
            [.. outcome.Json.GetProperty("claims").EnumerateArray().Select(row => row.GetProperty(key).ToString()).Distinct()];
        Assert.Equal(["undecided", "untestable"], Of("verdict"));
        Assert.Equal(["own", "published", "ours"], Of("group"));
        Assert.StartsWith("No conclusion", outcome.Json.GetProperty("conclusions")[0].GetString());
        string page = File.ReadAllText(folder.PathOf("reproduction.md"));
        Assert.Contains("| 10 | MPSO population=100 (fitted) | 0.71 ± 0.20 | ", page);
        Assert.Contains("| 10 | SOMPSO (reconstruction) | 6.34 | ", page);
        Assert.DoesNotContain("no runs", page);
        Assert.True(File.Exists(folder.PathOf("figures/figure-8-cone-100.svg"))
            && File.Exists(folder.PathOf("sensitivity/tables.tex")));
    }

    [Fact]
    public void A_folder_without_the_later_experiments_and_settings_still_has_its_report()
    {
        Grid[] earlier = [.. PaperStudy.Experiments.Except([PaperStudy.Memory]).Select(name => ExperimentFile.Parse(
            PaperStudy.SourceOf(name).Split("# Two settings")[0].Split("# Our rule")[0], name, Catalog.BuiltIn, runs: 20))];

        ReproductionReport report = new StudyReport(Invent(1, earlier)).Paper!;

        Assert.Equal(3, report.Conclusions.Count);
        Assert.All(
            report.Verdicts.Where(row => row.Claim.IsFitted),
            row => Assert.NotEqual(Verdict.Holds, row.ByInterpretation[0].Word));
        Assert.Contains("| 10 | SPSO-Q (fitted) | 8.77 | no runs |",
            report.Files().Single(f => f.Path == "reproduction.md").Text);
    }

    /// <summary>A claim that is written the wrong way round would fail on the very figures that it was drawn from.</summary>
    [Fact]
    public void The_published_figures_bear_out_the_claims_but_for_one()
    {
        Interpretation interpretation = Interpretation.All(Invent(1))[0];
        ILookup<string, Claim> claims =
            Claims.Groups.SelectMany(group => group.Claims).ToLookup(claim => claim.Judge(interpretation).Word);

        // In Table 3 the ring swarm loses 0.06 peaks, and MPSO 0.79. That is claimed of published figures, and of ours.
        Assert.Equal(2, claims[Verdict.Fails].Count());
        Assert.All(claims[Verdict.Fails], claim => Assert.Contains("loses fewer peaks than each", claim.Statement));
        Assert.Empty(claims[Verdict.Undecided]);
        Assert.Equal(
            Claims.AgainstOurs.Claims.Where(claim => claim.Statement.Contains("SOMPSO", StringComparison.Ordinal)),
            claims[Verdict.Untestable]);
    }

    [Theory]
    [InlineData(0.5, Verdict.Fails)]
    [InlineData(1.2, Verdict.Holds)]
    [InlineData(1.25, Verdict.Undecided)]
    [InlineData(1.3, Verdict.Fails)]
    public void A_verdict_follows_the_data(double factor, string word) => Assert.Equal(
        word,
        Claims.Own.Claims.First(claim => claim.Statement.Contains("errors are within 25%"))
            .Judge(Interpretation.All(Invent(factor))[0]).Word);

    [Fact]
    public void Worse_runs_lose_to_the_published_figures_and_not_to_each_other()
    {
        Interpretation interpretation = Interpretation.All(Invent(3))[0];
        string Word(ClaimGroup group) =>
            group.Claims.Single(claim => claim.Statement.Contains("At every shift")).Judge(interpretation).Word;

        Assert.Equal((Verdict.Fails, Verdict.Holds), (Word(Claims.AgainstPublished), Word(Claims.AgainstOurs)));
    }

    [Theory]
    [InlineData(1, "MPSO's figures reproduce as the paper prints them. As printed, our counts of peaks are on average 0%")]
    [InlineData(3, "MPSO's figures do not reproduce under any reading of the paper. As printed, our counts of peaks are on "
        + "average 200%")]
    public void The_conclusions_follow_the_data(double factor, string opening) =>
        Assert.StartsWith(opening, Conclusion.Draw(Interpretation.All(Invent(factor)))[0]);

    /// <summary>Runs that scatter by 1% around the published figures times a factor.</summary>
    private static StudyResults Invent(double factor, IReadOnlyList<Grid>? experiments = null) => new(
        [
            .. (experiments ?? PaperStudy.Load(runs: 20)).Select(grid => Studies.Invent(grid.Design, (algorithm, problem, run) =>
                Published(grid.Design.Name, algorithm.Label.Split(" population")[0], problem)
                    .ToDictionary(figure => figure.Measure, figure => figure.Value * factor * (run % 2 == 0 ? 1.01 : 0.99)),
                algorithm => algorithm.Label.StartsWith("LPSO", StringComparison.Ordinal) ? 2 : 1)),
        ],
        true,
        []);

    private static IEnumerable<(string Measure, double Value)> Published(string experiment, string algorithm, Variant problem)
    {
        // The paper's figures have no numbers, so these only keep the order that its text describes.
        Dictionary<string, double> curves = new()
        {
            ["MPSO_0"] = 1,
            ["MPSO_1"] = 2,
            ["MPSO_2"] = 3,
            ["LPSO"] = 3.1,
            ["MPSO_p0"] = 1,
            ["MPSO_p1"] = 2,
            ["MPSO_d0"] = 3,
            ["MPSO_d1"] = 4,
        };
        return curves.TryGetValue(algorithm, out double error) ? [("errorBeforeChange", error)] :
            from table in PaperTable.All
            let row = Text.ToNumber(problem.Options[table.Option], "row")
            where table.Experiment == experiment && table.Shown.Contains(algorithm) && table.Rows.Contains(row)
            from measure in table.CountsPeaks ? ["peaksFound"] : Interpretation.Errors
            select (measure, table.Mean(algorithm, row));
    }
}
