using System.Runtime.Intrinsics;
using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Model;

namespace PeakTrack.Tests;

/// <summary>The expected values were computed from the formulas with SciPy's cho_factor and cho_solve.</summary>
public class ModelNumericsTests
{
    [Fact]
    public void The_inverse_factor_solves_and_inverts_as_SciPy_does()
    {
        const int Size = 37;
        InverseFactor factor = new(Size);
        for (int i = 0; i < Size; i++)
        {
            factor.Append([.. Enumerable.Range(0, i).Select(k => 1.0 / (1 + i - k))], 1 + (0.1 * (i % 3)), 1e-12);
        }

        Matrix solution = new(1, Size), inverse = new(Size, Size);
        double square = factor.Solve([.. Enumerable.Range(0, Size).Select(i => (i * 7 % 11) - 5.0)], solution.Vectors(0, Size));
        factor.Invert(inverse);

        AssertClose(
            [-7.872314163143469, 5.584618895668595, 7.5538165240529285], [solution[0, 0], solution[0, 20], solution[0, 36]]);
        AssertClose([666.3708059890155, -5.955942615498075], [square, factor.LogDeterminant()]);
        AssertClose([-0.08330327880771989, -0.0009887046047900442], [inverse[35, 33], inverse[2, 34]]);
    }

    [Fact]
    public void The_posterior_is_that_of_SciPy()
    {
        GaussianProcess process = Drifting();
        ((double Mean, double Variance) near, (double Mean, double Variance) far) =
            (process.Predict([45, 35], 230), process.Predict([90, 10], 230));

        AssertClose([-0.04286352672743393, -0.4196402784578596], [near.Mean, far.Mean]);
        AssertClose([0.006033653943564302, 0.011391243841564294], [near.Variance, far.Variance]);
    }

    [Theory]
    [InlineData(VariableKind.Real)]
    [InlineData(VariableKind.Angle)]
    public void The_gradient_is_the_slope_of_the_likelihood(VariableKind first)
    {
        GaussianProcess process = Drifting(lastEpoch: 1, first, hasAllTerms: true);
        process.Invert();
        process.Differentiate();
        double At(Hyperparameter hyperparameter, double log)
        {
            hyperparameter.Log = log;
            process.Rebuild();
            return process.LogLikelihood();
        }

        Assert.All(process.Hyperparameters.All.Where(hyperparameter => hyperparameter.Width > 0), hyperparameter =>
        {
            double log = hyperparameter.Log;
            Assert.Equal((At(hyperparameter, log + 1e-4) - At(hyperparameter, log - 1e-4)) / 2e-4, hyperparameter.Slope, 1e-5);
            At(hyperparameter, log);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void Repeated_points_and_constant_values_give_that_value_with_a_finite_variance(double spacing)
    {
        Belief belief = new(new Axes(new Coordinate[2]), new OptimizerContext(2, new(1)), default);
        for (int i = 0; i < 400; i++)
        {
            belief.Add(new([50 + (spacing * i), 50], [7], 0, i, 0));
        }

        (double mean, double variance) = belief.Objective.Predict([50, 50], 0);
        double farVariance = belief.Objective.Predict([0, 0], 0).Variance;

        Assert.Equal(7, belief.Objective.Warp.Undo(mean), 1e-6);
        Assert.InRange(variance, double.Epsilon, farVariance);
        Assert.InRange(farVariance, 0, 10);
    }

    [Fact]
    public void Samples_that_are_dropped_leave_the_posterior_almost_as_it_was()
    {
        (List<Sample> samples, RandomSource noise) = ([], new(1));
        GaussianProcess process = new(0, samples, new([]), new() { Knee = Priors.FarKnee }, new Axes(new Coordinate[1]), 60);
        for (int i = 0; i < 60; i++)
        {
            samples.Add(new([40 + (i % 5 * 5) + (i / 60.0)], [Math.Sin(i % 5) + (0.1 * noise.Normal())], 0, i, 0));
            process.Extend(default);
        }

        process.Rebuild();
        (double Mean, double Share) Look() =>
            (process.Warp.Undo(process.Predict([47], 0).Mean), process.Predict([47], 0).Variance / process.Unit);
        (double mean, double share) = Look();
        process.Inherit([.. Enumerable.Range(0, 50)]);
        for (int i = 49; i >= 0; i--)
        {
            samples.RemoveAt(i);
            process.Drop(i);
        }

        process.Rebuild();

        // The ten that are left would by themselves give six times the variance. A reading's noise is 0.1.
        Assert.Equal(mean, Look().Mean, 0.02);
        Assert.InRange(Look().Share / share, 0.8, 1.5);
    }

    [Fact]
    public void The_decay_of_a_vector_is_the_exponential() => Assert.All(Enumerable.Range(0, 640), i =>
        Assert.Equal(1, Elementary.Decay(Vector512.Create(i / 10.0))[7] / Math.Exp(-i / 10.0), 1e-12));

    [Fact]
    public void The_gap_of_an_angle_is_its_chord_and_all_names_are_equally_far_apart()
    {
        Axes axes = new([new(VariableKind.Angle, 0), new(VariableKind.Choice, 25)]);
        double Chord(int j, double from, double to) => Math.Abs(axes.Chord(j, from, Vector512.Create(to))[7]);

        Assert.All(Enumerable.Range(0, 100), i =>
            Assert.Equal(Math.Abs(100 / Math.PI * double.SinPi((i - 97) / 100.0)), Chord(0, 97, i), 1e-12));
        Assert.Equal([0, Chord(1, 12.5, 37.5)], [Chord(1, 12.5, 12.5), Chord(1, 12.5, 87.5)]);
        Assert.True(Chord(1, 12.5, 37.5) > 0);
    }

    private static GaussianProcess Drifting(long lastEpoch = 0, VariableKind first = VariableKind.Real, bool hasAllTerms = false)
    {
        List<Sample> samples = [];
        Frame frame = new(hasAllTerms ? [new(first, 0), default] : []) { Time = 200, Epoch = lastEpoch };
        Priors priors = hasAllTerms ? new() { Wander = new(0.05, 1) } : new();
        GaussianProcess process = new(0, samples, frame, priors, new Axes([new(first, 0), default]), 20);
        for (int i = 0; i < 20; i++)
        {
            double[] x = [i * 37 % 100, i * 61 % 100], values = [(i / 5.0) - (Geometry.SquaredDistance(x, [40, 40]) / 100)];
            samples.Add(
                new(x, values, 10 * i, i, i < 12 ? 0 : lastEpoch) { Conditions = hasAllTerms ? [i * 13 % 100, 5 * i] : [] });
            process.Extend(default);
        }

        process.Rebuild();
        return process;
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-9));
}
