using System.Runtime.Intrinsics;
using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Model;
using Process = PeakTrack.Algorithms.Model.Process;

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
        Forecast forecast = Predict(Drifting(), 230, [45, 35], [90, 10]);

        AssertClose([0.002713557862972227, -0.6406479965452656], [forecast.Mean(0), forecast.Mean(1)]);
        AssertClose([0.005597464025102301, 0.011936210565103664], [forecast.Variance(0), forecast.Variance(1)]);
    }

    [Theory]
    [InlineData(VariableKind.Real)]
    [InlineData(VariableKind.Angle)]
    public void The_gradient_is_the_slope_of_the_likelihood(VariableKind first)
    {
        Process process = Drifting(lastEpoch: 1, first);
        Matrix inverse = new(20, 20);
        process.Invert(inverse);
        double[] gradient = process.Gradient(inverse), values = process.Parameters.Values;
        double At(int p, double value)
        {
            values[p] = value;
            process.Rebuild();
            return process.LogLikelihood();
        }

        for (int p = 0; p < values.Length; p++)
        {
            double value = values[p];
            Assert.Equal((At(p, value + 1e-4) - At(p, value - 1e-4)) / 2e-4, gradient[p], 1e-5);
            At(p, value);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    public void Repeated_points_and_constant_values_give_that_value_with_a_finite_variance(double spacing)
    {
        Belief belief = new(new Axes(new Coordinate[2]), 0, isLive: false, Mechanism.None);
        for (int i = 0; i < 400; i++)
        {
            belief.Add(new([50 + (spacing * i), 50], [7], 0, i, 0));
        }

        Forecast forecast = Predict(belief.Objective, 0, [50, 50], [0, 0]);

        Assert.Equal(7, belief.Objective.Warp.Undo(forecast.Mean(0)), 1e-6);
        Assert.InRange(forecast.Variance(0), double.Epsilon, forecast.Variance(1));
        Assert.InRange(forecast.Variance(1), 0, 10);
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

    private static Process Drifting(long lastEpoch = 0, VariableKind first = VariableKind.Real)
    {
        List<Sample> samples = [.. Enumerable.Range(0, 20).Select(i =>
        {
            double[] x = [i * 37 % 100, i * 61 % 100];
            return new Sample(x, [(i / 5.0) - (Geometry.SquaredDistance(x, [40, 40]) / 100)], 10 * i, i, i < 12 ? 0 : lastEpoch);
        })];
        Frame frame = new() { Time = 200, Epoch = lastEpoch };
        frame.PathTops[0] = [40, 40];
        Process process = new(0, samples, frame, new(2, Mechanism.None), new Axes([new(first, 0), default]), 20);
        process.Rebuild();

        // The rate, the jump, the odds of moving, the level, the noise, the odds of the sum, its detail, the knee and the
        // lengths.
        double[] positive = [0.004, 0.3, 1.0 / 3, 0.1, 0.01, 0.25, 2, 30, 30, 45];
        double[] values = [.. positive.Select(value => Math.Log(value)), 8, -5];
        values.CopyTo(process.Parameters.Values, 0);
        process.Rebuild();
        return process;
    }

    private static Forecast Predict(Process process, double now, double[] first, double[] second)
    {
        (Matrix points, Forecast forecast) = (new(2, 2), new(2, 400));
        points.SetColumn(0, first);
        points.SetColumn(1, second);
        process.Predict(points, 2, now, forecast, withVariance: true);
        return forecast;
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-9));
}
