using CsCheck;
using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Adaptive;

namespace PeakTrack.Tests;

public class QuadraticProgramTests
{
    [Fact]
    public void A_factor_and_its_solves_match_a_worked_example()
    {
        double[] lower = new double[9], vector = [-20, -43, 192];

        Assert.True(Cholesky.TryFactor([4, 12, -16, 12, 37, -43, -16, -43, 98], lower, 3));
        Cholesky.Solve(lower, 3, vector);
        Cholesky.SolveTransposed(lower, 3, vector);

        Assert.Equal([2, 0, 0, 6, 1, 0, -8, 5, 3], lower);
        Assert.Equal([1, 2, 3], vector);
        Assert.False(Cholesky.TryFactor([1, 1, 1, 1], lower, 2));
    }

    /// <summary>The conditions of Karush, Kuhn and Tucker prove the minimum of a convex programme.</summary>
    [Fact]
    public void The_step_is_feasible_and_its_multipliers_prove_it_best() =>
        Gen.Select(Gen.Long, Gen.Int[1, 8], Gen.Int[0, 12]).Check(input =>
        {
            (long seed, int size, int rows) = input;
            RandomSource random = new(seed);
            QuadraticProgram program = new(size, rows);
            double[] gradient = new double[size], factor = new double[size * size];
            random.FillUniform(gradient, -10, 10);
            random.FillUniform(factor, 0.3, 1);
            random.FillUniform(program.Rows, -1, 1);
            random.FillUniform(program.Limits, 0, 1);
            random.FillUniform(program.Low, -2, 0);
            random.FillUniform(program.High, 0, 2);

            // A repeated row makes the active normals dependent.
            program.Rows.AsSpan(0, rows > 1 ? size : 0).CopyTo(program.Rows.AsSpan(rows > 1 ? size : 0));
            Assert.True(program.Solve(factor, gradient));

            (double[] step, double[] prices) = (program.Step, program.Multipliers);
            double[] slack =
            [
                .. Enumerable.Range(0, rows).Select(c => program.Limits[c] - Geometry.Dot(step, program.Rows.AsSpan(c * size))),
                .. program.High.Zip(step, (high, d) => high - d), .. step.Zip(program.Low, (d, low) => d - low),
            ];
            Assert.All(slack.Zip(prices), pair => Assert.True(pair is ( > -1e-9, 0) or ( > -1e-9 and < 1e-9, > 0), $"{pair}"));
            double[] half =
                [.. Enumerable.Range(0, size).Select(k => Enumerable.Range(k, size - k).Sum(i => factor[(i * size) + k] * step[i]))];
            Assert.All(Enumerable.Range(0, size), j => Assert.Equal(
                prices[rows + size + j] - prices[rows + j],
                gradient[j] + Geometry.Dot(half.AsSpan(..(j + 1)), factor.AsSpan(j * size))
                    + Enumerable.Range(0, rows).Sum(c => prices[c] * program.Rows[(c * size) + j]),
                1e-7));
        }, cases: 300);

    [Fact]
    public void Limits_that_contradict_each_other_have_no_step()
    {
        QuadraticProgram program = new(size: 1, rows: 1);
        (program.Rows[0], program.Limits[0], program.Low[0], program.High[0]) = (1, -2, -1, 1);

        Assert.False(program.Solve([1], [0]));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.7)]
    [InlineData(5)]
    public void A_line_search_lands_on_the_tip_of_a_cone(double tip)
    {
        LineSearch line = new(size: 20);
        line.Begin(slope: 2, first: 1, shortest: 1e-6, longest: 100);
        while (line.GoesOn(2 * (tip - Math.Abs(tip - line.Stride)), anyGainWillDo: false))
        {
            Assert.InRange(line.StridesTried, 1, 4);
        }

        Assert.Equal(tip, line.BestStride, 1e-9);
    }
}
