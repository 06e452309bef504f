using PeakTrack.Algorithms;
using PeakTrack.Lab;
using PeakTrack.Lab.Benchmarks;

namespace PeakTrack.Tests;

public class Cec2022Tests
{
    public static TheoryData<int> Problems => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Global_optima_stay_in_the_box_and_apart_and_have_the_optimum_value(int problem)
    {
        int[] counts = [4, 4, 4, 4, 6, 8, 6, 8];
        Landscape landscape = Create(problem);
        Assert.Equal((problem > 16 ? 50_000 : 25_000, 60), (landscape.Period, landscape.Environments));
        for (int t = 0; t < 60; t++, landscape.Change())
        {
            double[][] optima = [.. landscape.GetPeaks().Where(peak => peak.Value == landscape.OptimumValue)
                .Select(peak => peak.Point.ToArray())];
            int count = problem is > 8 and <= 16 ? 8 : counts[(problem - 1) % 8];
            Assert.InRange(optima.Length, problem is 15 or 16 ? 2 : count, count);
            Assert.All(optima, optimum => Assert.Equal(landscape.OptimumValue, landscape.Evaluate(optimum)));
            Assert.All(optima.SelectMany(optimum => optimum), x => Assert.InRange(x, -5, 5));
            Assert.All(optima, a => Assert.Single(optima, b => Geometry.Distance(a, b) <= 0.1));
        }
    }

    [Fact]
    public void The_first_cone_of_F1_starts_at_its_official_centre() =>
        Assert.Equal(
            [0.468815, 1.540791, 0.501563, 3.175471, -4.663962], Create(1).GetPeaks()[0].Point.Select(x => Math.Round(x, 6)));

    [Fact]
    public void Centres_are_read_from_the_bottom_up()
    {
        string data = Repository.Reference("cec2013-data");
        NumberTable table = new(Path.Combine(data, "optima.dat"), 10, 100);
        IReadOnlyList<Peak> peaks = new Cec2022 { Problem = 5, Data = data }.CreateLandscape(new RandomSource(1)).GetPeaks();

        Assert.Equal(table.Rows[9][..5], peaks[0].Point);
        Assert.Equal(table.Rows[4][..5], peaks[5].Point);
    }

    [Theory]
    [InlineData(1, 0, 0.08)]
    [InlineData(2, 0.08, 0.2)]
    public void A_step_turns_by_a_fresh_angle_of_its_mode(int mode, double leastOverPi, double mostOverPi)
    {
        RotatingMatrix matrix = new([[1, 0]], new ChangeRules((ChangeMode)mode, new RandomSource(1)));
        List<double> angles = [];
        for (int i = 0; i < 500; i++)
        {
            double[] before = matrix.Rows[0];
            matrix.Turn();
            angles.Add(Math.Acos(Math.Min(1, Geometry.Dot(before, matrix.Rows[0]))) / Math.PI);
        }

        Assert.InRange(angles.Min(), leastOverPi, leastOverPi + 0.002);
        Assert.InRange(angles.Max(), mostOverPi - 0.002, mostOverPi);
    }

    [Fact]
    public void The_chaotic_mode_is_the_logistic_map() =>
        Assert.Equal(30 + (40 * 3.67 * 0.25 * 0.75),
            new ChangeRules(ChangeMode.Chaotic, new RandomSource(1)).Next(40, new(30, 70), 7), 1e-12);

    [Theory]
    [InlineData(13, true)]
    [InlineData(14, false)]
    public void The_recurrent_mode_repeats_after_twelve_environments_unless_noisy(int problem, bool repeats)
    {
        double[] values = [.. Walk(problem, 24, landscape => landscape.Evaluate([1, 1, 1, 1, 1]))];

        Assert.Equal(repeats, values.Take(12).SequenceEqual(values.Skip(12)));
        Assert.True(values.Distinct().Count() > 6);
    }

    [Fact]
    public void The_number_of_optima_bounces_in_mode_7_and_jumps_in_mode_8()
    {
        int[] linear = [.. Walk(15, 30, landscape => landscape.GetPeaks().Count)];
        int[] random = [.. Walk(16, 60, landscape => landscape.GetPeaks().Count)];

        Assert.All(linear.Zip(linear[1..]), pair => Assert.Equal(1, Math.Abs(pair.First - pair.Second)));
        Assert.Equal(linear[..12], linear[12..24]);
        Assert.Equal([2, 3, 4, 5, 6, 7, 8], linear.Distinct().Order());
        Assert.Equal([2, 3, 4, 5, 6, 7, 8], random.Distinct().Order());
        Assert.Contains(random.Zip(random[1..]), pair => Math.Abs(pair.First - pair.Second) > 1);
    }

    [Fact]
    public void Repair_folds_centres_into_the_box_and_parts_twins()
    {
        double[][] centres = Spacing.Repair([[6, -5.5], [4, -4.5]], new RandomSource(1));

        Assert.Equal([4, -4.5], centres[0]);
        Assert.InRange(Geometry.Distance(centres[0], centres[1]), 0.1, 0.2);
    }

    private static Landscape Create(int problem) => new Cec2022 { Problem = problem }.CreateLandscape(new RandomSource(1));

    private static IEnumerable<T> Walk<T>(int problem, int environments, Func<Landscape, T> look)
    {
        Landscape landscape = Create(problem);
        for (int t = 0; t < environments; t++, landscape.Change())
        {
            yield return look(landscape);
        }
    }
}
