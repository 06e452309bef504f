using System.Text.RegularExpressions;
using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

public partial class ElementaryTests
{
    [Fact]
    public void They_are_within_one_unit_in_the_last_place_of_the_platforms()
    {
        static void AssertNeighbours(double expected, double actual) =>
            Assert.InRange(actual, Math.BitDecrement(expected), Math.BitIncrement(expected));
        RandomSource random = new(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = random.Uniform(-745, 709) / Math.Pow(10, random.Index(3) * random.Index(8));
            AssertNeighbours(Math.Exp(x), Elementary.Exp(x));
            AssertNeighbours(Math.Log(Math.Exp(x)), Elementary.Log(Math.Exp(x)));
        }
    }

    [Theory]
    [InlineData(0, 1, double.NegativeInfinity)]
    [InlineData(-1000, 0, double.NaN)]
    [InlineData(double.NegativeInfinity, 0, double.NaN)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    public void Special_values_give_the_usual_results(double x, double exp, double log) =>
        Assert.Equal((exp, log), (Elementary.Exp(x), Elementary.Log(x)));

    [Theory]
    [InlineData(2, 10, 1024)]
    [InlineData(0, 0.2, 0)]
    [InlineData(0, 0, 1)]
    [InlineData(81, 0.25, 3)]
    public void Powers_are_right(double x, double y, double power) => Assert.Equal(power, Elementary.Pow(x, y), 2e-15 * power);

    [Fact]
    public void Their_bits_never_change()
    {
        RandomSource random = new(2);
        ulong digest = 0;
        for (int i = 0; i < 10_000; i++)
        {
            double[] results = [Elementary.Exp(random.Uniform(-30, 30)), Elementary.Log(random.Uniform(0, 30)), random.Normal()];
            digest = results.Aggregate(digest, (sum, result) => (sum * 1_000_003) + BitConverter.DoubleToUInt64Bits(result));
        }

        Assert.Equal(9_791_562_741_579_573_915, digest);
    }

    [Theory]
    [InlineData("src/PeakTrack")]
    [InlineData("src/PeakTrack.Lab/Peers")]
    public void Nothing_that_decides_a_point_uses_arithmetic_that_differs_between_machines(string folder)
    {
        string[] files = Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.Empty(from file in files from Match use in Unportable().Matches(File.ReadAllText(file)) select $"{file}: {use.Value}");
    }

    /// <summary>The maths library, estimates, and sums whose order depends on the width of a vector.</summary>
    [GeneratedRegex(@"using static System\.Math|MathNet|\b(MathF?|double|float|Vector\d*)\."
        + @"(Exp|Log|Pow|A?[Ss]in|A?[Cc]os|A?[Tt]an|Cbrt|Hypot|RootN|Lerp|Sum\b|Dot\b|\w*Estimate)")]
    private static partial Regex Unportable();
}
