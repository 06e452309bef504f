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
        Assert.All(outcome.Json.GetProperty("claims").EnumerateArray(), claim =>
            Assert.Equal("undecided", claim.GetProperty("verdict").GetString()));
        string page = File.ReadAllText(folder.PathOf("reproduction.md"));
        Assert.Contains("| 10 | MPSO population=100 | 0.71 ± 0.20 | ", page);
        Assert.Contains("| 10 | SOMPSO (reconstruction) | 6.34 | ", page);
        Assert.DoesNotContain("no runs", page);
        Assert.True(File.Exists(folder.PathOf("figures/figure-8-cone-100.svg"))
            && File.Exists(folder.PathOf("sensitivity/tables.tex")));
    }

    /// <summary>A claim that is written the wrong way round would fail on the very figures that it was drawn from.</summary>
    [Fact]
    public void The_published_figures_bear_out_the_claims_but_for_one()
    {
        Reading reading = Reading.All(Invent(1))[0];

        // In Table 3 the ring swarm loses 0.06 peaks, and MPSO 0.79.
        Claim odd = Assert.Single(Claims.All, claim => claim.Judge(reading).Word != Verdict.Holds);
        Assert.Contains("loses fewer peaks", odd.Statement);
        Assert.Equal(Verdict.Fails, odd.Judge(reading).Word);
    }

    [Theory]
    [InlineData(0.5, Verdict.Fails)]
    [InlineData(1.2, Verdict.Holds)]
    [InlineData(1.25, Verdict.Undecided)]
    [InlineData(1.3, Verdict.Fails)]
    public void A_verdict_follows_the_data(double factor, string word) => Assert.Equal(
        word, Claims.All.First(claim => claim.Statement.Contains("errors are within 25%")).Judge(Reading.All(Invent(factor))[0]).Word);

    /// <summary>Runs that scatter by 1% around the published figures times a factor.</summary>
    private static StudyResults Invent(double factor) => new(
        [
            .. PaperStudy.Load(runs: 20).Select(experiment => Studies.Invent(experiment.Design, (algorithm, problem, run) =>
                Published(experiment.Design.Name, algorithm.Label.Split(" population")[0], problem)
                    .ToDictionary(figure => figure.Measure, figure => figure.Value * factor * (run % 2 == 0 ? 1.01 : 0.99)))),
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
            where table.Experiment == experiment && table.Algorithms.Contains(algorithm) && table.Rows.Contains(row)
            select (table.CountsPeaks ? "peaksFound" : "errorBeforeChange", table.Mean(algorithm, row));
    }
}
