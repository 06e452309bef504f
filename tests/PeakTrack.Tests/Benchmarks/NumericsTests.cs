using System.Numerics;
using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Tests;

public class NumericsTests
{
    [Fact]
    public void Vector_functions_agree_with_the_scalar_ones()
    {
        RandomSource random = new(1);
        for (int i = 0; i < 20_000; i++)
        {
            double x = random.Uniform(-700, 700) / Math.Pow(10, i % 4), positive = Math.Exp(x);
            Assert.Equal(1, VectorMath.Exp(new Vector<double>(x))[0] / positive, 2e-14);
            Assert.Equal(Math.Log(positive), VectorMath.Log(new Vector<double>(positive))[0], 1e-15 * Math.Max(1, Math.Abs(x)));
            Assert.Equal(double.SinPi(1e6 * x), VectorMath.SinPi(new Vector<double>(1e6 * x))[0], 2e-15);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void Random_rotations_are_orthogonal(int size)
    {
        double[][] matrix = Matrices.Orthogonal(size, new RandomSource(1).Uniform);
        Assert.All(
            Matrices.Create(size, size, (i, j) => Geometry.Dot(matrix[i], matrix[j]) - (i == j ? 1 : 0)).SelectMany(row => row),
            error => Assert.Equal(0, error, 1e-14));
    }

    [Fact]
    public void A_plane_rotation_has_its_sine_above_the_diagonal()
    {
        double[][] matrix = Matrices.Identity(3);
        Matrices.Rotate(matrix, [(0, 2)], Math.Asin(0.6));
        Assert.Equal([0.8, 0, 0.6, 0, 1, 0, -0.6, 0, 0.8], matrix.SelectMany(row => row).Select(entry => Math.Round(entry, 12)));
    }

    [Theory]
    [InlineData(13, 7, true)]
    [InlineData(-23, 3, true)]
    [InlineData(1e15 + 4, 4, false)]
    public void Mirroring_takes_any_overshoot(double value, double expected, bool turned) =>
        Assert.Equal((expected, turned), (new Interval(0, 10).Reflect(value, out bool actual), actual));
}
