using PeakTrack.Lab;

namespace PeakTrack.Tests;

/// <summary>
/// Each peer against a published figure; docs/peers.md has the sources, and our figures from more runs. So few runs scatter by a
/// tenth or more, so a quarter is allowed. That still tells a peer that works from one that has lost a mechanism.
/// </summary>
public class PublishedFigureTests
{
    private const double Allowed = 0.25;

    [Theory]
    [InlineData("spso", PeakShape.Cone, "offlineError", 2.51)]
    [InlineData("spso", PeakShape.Lorentzian, "peaksFound", 8.77)]
    [InlineData("ring-pso", PeakShape.Lorentzian, "peaksFound", 2.72)]
    [InlineData("cpso", PeakShape.Cone, "errorBeforeChange", 1.06)]
    [InlineData("mqso", PeakShape.Cone, "offlineError", 1.83)]
    [InlineData("mcpso", PeakShape.Cone, "offlineError", 2.09)]
    [InlineData("amqso", PeakShape.Cone, "offlineError", 1.73)]
    public void A_peer_comes_near_its_figure_on_moving_peaks(string name, PeakShape shape, string measure, double published) =>
        AssertNear(published, new(new MovingPeaks { Shape = shape }, Catalog.BuiltIn.FindAlgorithm(name)), measure);

    [Fact]
    public void The_fitted_spso_q_finds_about_as_many_of_50_peaks_as_the_published_spso() => AssertNear(
        19.66,
        new(new MovingPeaks { Shape = PeakShape.Lorentzian, Peaks = 50 },
            new Spso { Variant = SpsoVariant.Quantum, SpeciesSize = 5 }),
        "peaksFound", runs: 2);

    [Fact]
    public void Spso_ap_ad_comes_near_its_figure_on_gmpb_f7() =>
        AssertNear(3.3553, new(new Gmpb().With("instance", "F7"), new SpsoApAd()) { Informed = true }, "offlineError");

    /// <summary>Why verdicts that rest on it are untestable. Should this fail, they may have become testable.</summary>
    [Fact]
    public void The_sompso_reconstruction_falls_far_short_of_the_published_error() =>
        Assert.InRange(Mean(new(new MovingPeaks(), new Sompso()), "errorBeforeChange", 4) / 2.31, 1.5, 3.5);

    private static void AssertNear(double published, BenchmarkRun run, string measure, int runs = 6) =>
        Assert.InRange(Mean(run, measure, runs), (1 - Allowed) * published, (1 + Allowed) * published);

    private static double Mean(BenchmarkRun run, string measure, int runs) => Enumerable.Range(1, runs)
        .Average(number => (run with { Number = number }).Execute(TestContext.Current.CancellationToken).Measures[measure]);
}
