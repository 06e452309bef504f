using System.Globalization;
using System.Xml.Linq;
using PeakTrack.Lab;
using PeakTrack.Lab.Experiments;
using PeakTrack.Lab.Reports;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Tests;

public class ReportTests
{
    /// <summary>mqso is lower than mpso by 0.5 in every run, spso is equal to it, and the landscapes differ by much more.</summary>
    private static readonly ExperimentResults Paired = Studies.Invent(
        Experiment.Parse("runs = 8\nalgorithm = ['mpso', 'mqso', 'spso']\nproblem = { name = 'mpb', peaks = [1, 2] }")
            .Grid.Design,
        (algorithm, _, run) =>
            new[] { "offlineError", "peaksFound" }.ToDictionary(name => name, _ => run - (algorithm.Name == "mqso" ? 0.5 : 0)));

    [Fact]
    public void Runs_are_paired_by_landscape_and_corrected_over_the_comparisons()
    {
        Comparison comparison = new Analysis(Paired, "offlineError").ComparisonOf("mqso", "mpb peaks=1")!;

        Assert.Equal(new Evidence(2.0 / 256, 1), comparison.SignedRank);
        Assert.Equal(4.0 / 256, comparison.SignedRankHolm.P);
        Assert.InRange(comparison.RankSum.P, 0.5, 1);
        Assert.Equal(36.0 / 64, comparison.Effect);
    }

    [Fact]
    public void Tables_know_which_way_a_measure_is_better()
    {
        string page = Text(Paired, "tables.md");

        Assert.Contains("""
            | problem | mpso | mqso | spso |
            | --- | --- | --- | --- |
            | mpb peaks=1 | 4.50 ± 0.87 | **4.00 ± 0.87 +** | 4.50 ± 0.87 ≈ |
            | mpb peaks=2 | 4.50 ± 0.87 | **4.00 ± 0.87 +** | 4.50 ± 0.87 ≈ |
            | win/tie/loss | baseline | 2/0/0 | 0/2/0 |
            | mean | 4.5 | 4 | 4.5 |
            | mean rank | 2.50 | 1.00 | 2.50 |
            """, page);
        Assert.Contains("""
            | mpb peaks=2 | **4.50 ± 0.87** | 4.00 ± 0.87 − | **4.50 ± 0.87 ≈** |
            | win/tie/loss | baseline | 0/0/2 | 0/2/0 |
            | mean | 4.5 | 4 | 4.5 |
            | mean rank | 1.50 | 3.00 | 1.50 |
            """, page);
        Assert.Contains("""
            | algorithm | against mpso | against mqso | against spso |
            | --- | --- | --- | --- |
            | mpso |  | 0 won, 0 tied, 2 lost | 0 won, 2 tied, 0 lost |
            | mqso | 2 won, 0 tied, 0 lost |  | 2 won, 0 tied, 0 lost |
            """, page);
        Assert.Contains("An algorithm marked + is better than mpso", page);
        Assert.Contains(@"mpb peaks=1 & 4.50 $\pm$ 0.87 & \textbf{4.00 $\pm$ 0.87 +} & 4.50 $\pm$ 0.87 $\approx$ \\",
            Text(Paired, "tables.tex"));
        Assert.Contains("\nmqso,mpb peaks=2,peaksFound,mpso,8,0.0078125,0.015625,", Text(Paired, "comparisons.csv"));
    }

    [Fact]
    public void Tables_give_the_version_and_the_caveat_of_the_problems_that_they_show()
    {
        ExperimentResults results = Studies.Invent(
            Experiment.Parse("runs = 1\nalgorithm = 'mpso'\nproblem = [{ name = 'gmpb', box = 100 }, 'solar']").Grid.Design,
            (_, problem, _) => problem.Name == "gmpb" ? new() { ["offlineError"] = 1 } : null);
        const string Why = "the competition's results are for version EDOLAB 2.00";

        Assert.Contains(
            "offlineError (lower is better): 1 run, changes not announced. Version: gmpb EDOLAB of December 2023. "
            + $"Not comparable with published results: {Why}.}}",
            Text(results, "tables.tex"));
        Assert.Contains("Unfinished: 1 run is missing.", Text(results, "tables.md"));
        Assert.Contains("Not comparable with published results: the schedule", Text(results, "tables.md"));
        Assert.Contains(
            $"gmpb,version,EDOLAB of December 2023\nproblem,gmpb,gmpb,whyNotComparable,{Why}\n", Text(results, "settings.csv"));
    }

    [Theory]
    [InlineData("'sompso'", "sompso", "sompso (reconstruction)")]
    [InlineData("{ name = 'sompso', label = 'SO' }", "SO", "SO (reconstruction)")]
    [InlineData("{ name = 'sompso', label = 'Reconstructed' }", "Reconstructed", "Reconstructed")]
    public void Sompso_is_called_a_reconstruction_under_any_label(string section, string baseline, string label)
    {
        Design design =
            Experiment.Parse($"baseline = '{baseline}'\nproblem = 'mpb'\nalgorithm = ['mpso', {section}]").Grid.Design;
        ExperimentResults results = Studies.Invent(design, (_, _, run) => new() { ["offlineError"] = run });

        Assert.Equal(label, design.Baseline);
        Assert.All(
            ["tables.tex", "summary.csv", "figures/curve-mpb.svg", "study.html"], path => Assert.Contains(label, Text(results, path)));
    }

    [Fact]
    public void A_misspelt_measure_is_refused_and_not_taken_for_a_missing_one() => Assert.Contains(
        "Did you mean 'offlineError'?",
        Assert.Throws<InputException>(() => Paired.Summarize("mpso", "mpb peaks=1", "oflineError")).Message);

    [Fact]
    public void Names_that_users_chose_stay_text()
    {
        const string Name = @"=A|b & 5% <i>_{x}^{2} \c ../*";
        ExperimentResults results = Studies.Invent(
            Experiment.Parse($$"""
                algorithm = { name = 'mpso', label = '{{Name}}' }
                problem = [{ name = 'mpb', label = '{{Name}}' }, { name = 'mpb', label = '{{Name}}!' }]
                """).Grid.Design,
            (_, _, run) => new() { ["offlineError"] = run });
        ReportFile[] figures = [.. new ExperimentReport(results, []).Figures.Files()];

        Assert.Contains($"\n'{Name},'{Name},offlineError,31,16,", Text(results, "summary.csv"));
        Assert.Contains(@"| =A\|b \& 5% \<i\>\_{x}^{2} \\c ../\* |", Text(results, "tables.md"));
        Assert.Contains(
            @"=A\textbar{}b \& 5\% \textless{}i\textgreater{}\_\{x\}\textasciicircum{}\{2\} \textbackslash{}c ../{*} &",
                Text(results, "tables.tex"));
        Assert.Equal(["figures/curve-a-b-5-i-x-2-c.svg", "figures/curve-a-b-5-i-x-2-c_2.svg"], figures.Select(figure => figure.Path));
        Assert.Contains(Name, XDocument.Parse(figures[0].Text).Descendants().Select(element => element.Value.Replace("\u200B", "")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Odd_values_and_missing_runs_still_give_reports(double value)
    {
        ExperimentResults results = Studies.Invent(
            Experiment.Parse(Studies.Small(3)).Grid.Design,
            (algorithm, problem, run) =>
                algorithm.Name == "mpso" && problem.Options["shift"] == "1" ? null : new() { ["odd"] = value });

        Assert.Contains("Unfinished: 3 runs", Text(results, "tables.md"));
        Assert.All(new ExperimentReport(results, []).Figures.Files(), figure =>
            Assert.DoesNotContain("NaN", XDocument.Parse(figure.Text).ToString()));
    }

    [Fact]
    public void Reports_ignore_the_culture()
    {
        ReportFile[] invariant = [.. Files(Paired)];
        CultureInfo before = CultureInfo.CurrentCulture, comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = comma;
        try
        {
            Assert.Equal(invariant, Files(Paired));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_sweep_has_a_line_for_each_setting_of_the_other_lists()
    {
        Sweep sweep = Assert.Single(Sweep.Of(Experiment.Parse(
            "problem = 'mpb'\nalgorithm = { name = 'mpso', r0 = [10, 1, 100], informed = [false, true] }").Grid.Design));

        Assert.Equal(["mpso informed=false", "mpso informed=true"], sweep.Lines.Select(line => line.Label));
        Assert.Equal([1, 10, 100], sweep.Lines[1].Points.Select(point => point.Value));
        Assert.Equal("mpso r0=1 informed=true", sweep.Lines[1].Points[0].Algorithm);
    }

    private static IEnumerable<ReportFile> Files(ExperimentResults results) =>
        new StudyReport(new StudyResults([results], false, [])).Files();

    private static string Text(ExperimentResults results, string path) => Files(results).First(file => file.Path == path).Text;
}
