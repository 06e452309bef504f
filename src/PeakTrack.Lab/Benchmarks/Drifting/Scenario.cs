using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>A problem of <see cref="Drifting"/>: a surface for each time from 0 to 1.</summary>
internal sealed class Scenario
{
    /// <summary>The evaluations in which time runs from 0 to 1.</summary>
    public const int Span = 900;

    private readonly Lazy<double> _gap;

    public Scenario(DriftingProblem problem, int dimension, Func<double, Surface> at) =>
        (Problem, Dimension, At, _gap) = (problem, dimension, at, new(MeasureGap));

    public DriftingProblem Problem { get; }

    public int Dimension { get; }

    public Func<double, Surface> At { get; }

    /// <summary>The unit of regret and of noise: the optimum's value less the box's median, averaged over time.</summary>
    public double Gap => _gap.Value;

    public static Scenario[] Of(DriftingProblem choice) => choice switch
    {
        DriftingProblem.All => [.. TuningScenarios.All, .. HeldOutScenarios.All],
        DriftingProblem.Tuning => TuningScenarios.All,
        DriftingProblem.HeldOut => HeldOutScenarios.All,
        _ => [.. Of(DriftingProblem.All).Where(scenario => scenario.Problem == choice)],
    };

    private double MeasureGap()
    {
        const int Intervals = 90, Points = 2001;
        double[] sample = new double[Points * Dimension], values = new double[Points];
        new RandomSource(0).FillUniform(sample, 0, 1);
        return Enumerable.Range(0, Intervals + 1).Select(i => At((double)i / Intervals)).Average(surface =>
        {
            for (int i = 0; i < Points; i++)
            {
                values[i] = surface.ValueAt(sample.AsSpan(i * Dimension, Dimension));
            }

            Array.Sort(values);
            return surface.FindPeaks().Max(peak => peak.Value) - values[Points / 2];
        });
    }
}
