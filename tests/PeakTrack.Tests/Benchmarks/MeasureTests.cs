using PeakTrack.Lab;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Tests;

public class MeasureTests
{
    [Fact]
    public void Errors_follow_the_best_value_since_the_latest_change()
    {
        Tents landscape = new(period: 3, drifts: false, 10);
        ErrorMeter meter = new(landscape);
        Assert.Equal([4, 2, 2], Errors(meter, 4, 2, 6));
        meter.EndEnvironment();
        landscape.Change();
        meter.BeginEnvironment();

        // Now the peak is at 3, and the earlier best value counts no more.
        Assert.Equal([6, 1, 1], Errors(meter, 9, 4, 0));
        meter.EndEnvironment();
        Assert.Equal(((4 + 2 + 2 + 6 + 1 + 1) / 6.0, (2 + 1) / 2.0), (meter.OfflineError, meter.ErrorBeforeChange));
    }

    [Fact]
    public void Under_drift_the_best_point_ages_until_it_is_beaten()
    {
        // The peak is at 1, 2, 3 at the first three evaluations, and at 4, 5, 6 at the next three.
        Tents landscape = new(period: 3, drifts: true, 10);
        ErrorMeter meter = new(landscape);
        Assert.Equal([0, 1, 2], Errors(meter, 1, 50, 50));
        landscape.Change();
        meter.BeginEnvironment();
        Assert.Equal([3, 1, 0], Errors(meter, 50, 6, 50));
    }

    [Fact]
    public void Recall_and_precision_pair_optima_with_visible_peaks_one_to_one()
    {
        ReportedOptima measure = new(0.5);
        Peak[] peaks = [new(1, [0], 9), new(2, [10], 9), new(3, [10.2], 9), new(4, [20], 9), new(5, [30], 1, IsVisible: false)];

        // Two on peak 1, one between peaks 2 and 3, one too far from peak 4, and one on the hidden peak.
        measure.Observe(peaks, [At(1, 0.5), At(2, -0.1), At(3, 10.1), At(4, 20.51), At(5, 30)]);
        Assert.Equal((2 / 4.0, 2 / 5.0), (Result(measure, "recall"), Result(measure, "precision")));
    }

    [Fact]
    public void Reporting_nothing_earns_no_precision()
    {
        ReportedOptima measure = new(0.5);
        measure.Observe([new Peak(1, [0], 9)], []);
        Assert.Equal((0, 0), (Result(measure, "recall"), Result(measure, "precision")));
    }

    [Fact]
    public void An_id_switch_is_a_new_id_on_a_peak_even_after_a_gap()
    {
        ReportedOptima measure = new(0.5);
        Optimum[][] reports = [[At(1, 0), At(2, 10)], [At(1, 0)], [At(1, 0), At(3, 10)], [At(1, 0), At(3, 10)]];
        Array.ForEach(reports, report => measure.Observe([new Peak(1, [0], 9), new Peak(2, [10], 9)], report));
        Assert.Equal(1 / 5.0, Result(measure, "idSwitches"));
    }

    [Fact]
    public void The_reported_error_uses_the_true_value_of_the_point_that_seemed_best()
    {
        Tracker tracker = Told((0, 9), (3, 12));
        ReportedOptima measure = new(0.5);
        measure.Observe(new Tents(1, false, 10), tracker);
        Assert.Equal(3, Result(measure, "reportedError"));
    }

    [Fact]
    public void Peaks_found_counts_each_peak_with_a_searcher_on_it_once()
    {
        Tracker tracker = new(Tents.Line, Goal.Maximize, Functions.Options("mpso", 3000));
        tracker.Drive(x => -Math.Abs(x[0]));
        PeaksFound measure = new(0.5);

        // The second peak lies outside the box, where no searcher can be.
        measure.Observe(new Tents(1, false, 10, 10), tracker);
        Assert.Equal(1, Result(measure, "peaksFound"));
    }

    [Fact]
    public void The_niching_ratio_counts_good_points_that_are_apart()
    {
        NichingPeakRatio measure = new(radius: 0.5);
        measure.Observe(new Tents(1, false, 10, 10, 7), [[0.05], [0], [200.005], [400]]);

        Assert.Equal([1, 1, 0.5, 0.5, 0.5], Enumerable.Range(1, 5).Select(digits => Result(measure, $"peakRatio1e-{digits}")));
        Assert.Equal((0.7, 0.4), (Result(measure, "peakRatio"), Result(measure, "successRate")));
    }

    [Fact]
    public void The_dynamic_ratio_pools_the_environments_and_needs_nearness_as_well_as_value()
    {
        DynamicPeakRatio measure = new();
        measure.Observe(new Tents(1, false, 10, 10, 10), [[0.0005], [200.00005], [200.00006], [400]]);
        measure.Observe(new Tents(1, false, 10) { Slope = 0 }, [[0.06]]);

        Assert.Equal([3 / 4.0, 2 / 4.0, 1 / 4.0], Enumerable.Range(3, 3).Select(digits => Result(measure, $"peakRatio1e-{digits}")));
        Assert.Equal(2 / 4.0, Result(measure, "peakRatio"));
    }

    [Fact]
    public void Efficiency_charges_for_every_evaluation()
    {
        TrackingEfficiency measure = new();
        measure.Evaluated([0], 10);
        measure.Evaluated([5], 5);
        measure.Observe(new Tents(2, false, 10), Told());
        Assert.Equal(0.75, Result(measure, "efficiency"));
    }

    private static Optimum At(int id, double x) => new(id, [x], 0);

    private static double Result(Measure measure, string name) => measure.GetResults().Single(result => result.Key == name).Value;

    private static IEnumerable<double> Errors(ErrorMeter meter, params double[] points)
    {
        foreach (double x in points)
        {
            meter.Objective([x]);
            yield return meter.CurrentError;
        }
    }

    private static Tracker Told(params (double X, double Value)[] answers)
    {
        Tracker tracker = new(
            Tents.Line, Goal.Maximize, Functions.Options("mpso", 100) with { Guesses = [.. answers.Select(a => new[] { a.X })] });
        Array.ForEach(answers, answer => tracker.Tell(tracker.Ask(), answer.Value));
        return tracker;
    }

    /// <summary>Tents at 0, 200, 400, ... that move right by 3 in each environment.</summary>
    private sealed class Tents : Landscape
    {
        private readonly double[] _heights;
        private double _changes, _progress;

        public Tents(int period, bool drifts, params double[] heights)
            : base(Line, period, 2) => (_heights, Drifts) = (heights, drifts);

        public static SearchSpace Line { get; } = SearchSpace.Cube(1, -50, 50);

        public double Slope { get; init; } = 1;

        public override double OptimumValue => _heights.Max();

        public override double Evaluate(ReadOnlySpan<double> point)
        {
            double x = point[0];
            return GetPeaks().Max(peak => peak.Value - (Slope * Math.Abs(x - peak.Point[0])));
        }

        public override void Change() => (_changes, _progress) = (_changes + 1, 0);

        public override void Drift(double progress) => _progress = progress;

        public override IReadOnlyList<Peak> GetPeaks() =>
            [.. _heights.Select((height, i) => new Peak(i, [(200 * i) + (3 * (_changes + _progress))], height))];
    }
}
