using System.Text.Json;
using CsCheck;
using PeakTrack.Lab;
using PeakTrack.Lab.Statistics;

namespace PeakTrack.Tests;

/// <summary>SciPy's values come from scipy_values.py, beside this file.</summary>
public class StatisticsTests
{
    [Fact]
    public void The_signed_rank_test_matches_SciPy() => Check("signedRank", c =>
        AssertClose(c, "p", Wilcoxon.SignedRank(c.GetProperty("differences").Numbers()).P));

    [Fact]
    public void The_rank_sum_test_and_the_effect_size_match_SciPy() => Check("rankSum", c =>
    {
        (double[] first, double[] second) = (c.GetProperty("first").Numbers(), c.GetProperty("second").Numbers());
        AssertClose(c, "p", Wilcoxon.RankSum(first, second).P);
        AssertClose(c, "a", Wilcoxon.ChanceOfHigher(first, second));
    });

    [Fact]
    public void Friedman_matches_SciPy() => Check("friedman", c =>
    {
        Friedman result = Friedman.Of([.. c.GetProperty("rows").EnumerateArray().Select(row => row.Numbers())]);
        Assert.Equal(c.GetProperty("ranks").Numbers(), result.MeanRanks);
        AssertClose(c, "statistic", result.ChiSquared);
        AssertClose(c, "p", result.P);
    });

    [Fact]
    public void Summaries_match_SciPy() => Check("summary", c =>
    {
        Summary summary = Summary.Of(c.GetProperty("values").Numbers());
        AssertClose(c, "mean", summary.Mean);
        AssertClose(c, "sd", summary.StandardDeviation);
        AssertClose(c, "se", summary.StandardError);
        AssertClose(c, "median", summary.Median);
        AssertClose(c, "margin", summary.Margin());
        AssertClose(c, "pAgainstZero", Student.Test(summary, 0).P);
    });

    [Fact]
    public void Holm_multiplies_by_the_tests_left_and_never_falls() => Assert.Equal(
        [0.04, 0.09, 0.09, 0.025, 0.9],
        Holm.Adjust(new[] { 0.01, 0.04, 0.03, 0.005, 0.9 }.Select(p => new Evidence(p, 1))).Select(test => Math.Round(test.P, 12)));

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Equal_samples_show_no_difference(int size)
    {
        double[] zeros = new double[size];
        Assert.Equal(new Evidence(1, 0), Wilcoxon.SignedRank(zeros));
        Assert.Equal(new Evidence(1, 0), Wilcoxon.RankSum(zeros, zeros));
        Assert.Equal(1, Friedman.Of([zeros, zeros]).P);
    }

    [Fact]
    public void Swapping_the_samples_turns_the_sign_and_keeps_the_p_value() =>
        Gen.Int[-3, 5].Select(value => (double)value).Array[1, 70].Check(values =>
        {
            double[] negated = [.. values.Select(value => -value)];
            Evidence paired = Wilcoxon.SignedRank(values), unpaired = Wilcoxon.RankSum(values, negated);
            Assert.Equal(paired with { Sign = -paired.Sign }, Wilcoxon.SignedRank(negated));
            Assert.Equal(unpaired with { Sign = -unpaired.Sign }, Wilcoxon.RankSum(negated, values));
        });

    private static void Check(string kind, Action<JsonElement> check)
    {
        string json = File.ReadAllText(Repository.PathOf("tests/PeakTrack.Tests/Statistics/Fixtures/scipy-values.json"));
        JsonElement[] cases = [.. JsonElement.Parse(json).GetProperty(kind).EnumerateArray()];
        Assert.NotEmpty(cases);
        Assert.All(cases, check);
    }

    private static void AssertClose(JsonElement expected, string name, double actual)
    {
        double value = expected.GetProperty(name).GetDouble();
        Assert.Equal(value, actual, 1e-8 * Math.Abs(value));
    }
}
