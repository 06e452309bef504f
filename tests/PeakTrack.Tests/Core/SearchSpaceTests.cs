using CsCheck;
using PeakTrack.Engine;

namespace PeakTrack.Tests;

public class SearchSpaceTests
{
    [Theory]
    [InlineData(2, 1, VariableKind.Real, "its low bound first, but has 2:1")]
    [InlineData(double.NaN, 1, VariableKind.Real, "finite bounds, but has NaN:1")]
    [InlineData(0, double.PositiveInfinity, VariableKind.Real, "finite bounds")]
    [InlineData(-1e308, 1e308, VariableKind.Real, "fits in a double")]
    [InlineData(0, 2.5, VariableKind.Whole, "whole bounds")]
    [InlineData(0, 1, VariableKind.Log, "above 0")]
    [InlineData(0, 1, (VariableKind)7, "a known kind")]
    public void Bad_bounds_are_refused(double low, double high, VariableKind kind, string part) =>
        Assert.Contains(part, Assert.Throws<InputException>(() => new Variable("x", low, high, kind)).Message);

    [Fact]
    public void A_space_needs_distinct_names_and_a_size_within_the_limit()
    {
        Assert.Contains(
            "'x'", Assert.Throws<InputException>(() => new SearchSpace(new Variable("x", 0, 1), new Variable("x", 0, 2))).Message);
        Assert.Throws<InputException>(() => new SearchSpace());
        Assert.Throws<InputException>(() => new Variable(" ", 0, 1));
        Assert.Contains("1001", Assert.Throws<InputException>(() => SearchSpace.Cube(1001, 0, 1)).Message);
        Assert.Equal(1000, SearchSpace.Cube(1000, 0, 1).Dimension);
    }

    [Fact]
    public void The_box_leaves_out_fixed_variables_and_gives_each_decade_and_each_whole_number_the_same_share()
    {
        BoxMap map = new(new SearchSpace(
            new("r", -1, 3), new("f", 7, 7), new("n", 1, 4, VariableKind.Whole), new("g", 1e-3, 10, VariableKind.Log)));

        Assert.Equal(3, map.Dimension);
        Assert.Equal([-1, 7, 1, 1e-3], map.ToUser([0, 0, 0]));
        Assert.Equal([3, 7, 4, 10], map.ToUser([100, 100, 100]));
        Assert.Equal([1, 7, 1, 0.01], map.ToUser([50, 24.9, 25]).Select(x => Math.Round(x, 12)));
        Assert.Equal([0, 7, 2, 1], map.ToUser([25, 25.1, 75]).Select(x => Math.Round(x, 12)));
    }

    [Fact]
    public void The_edges_of_the_box_are_exactly_the_bounds_in_batches_of_any_length() =>
        Gen.Select(Gen.Double[-1e9, 1e9].Array[2, 2].Array[1, 7], Gen.Int[1, 9]).Check(input =>
        {
            SearchSpace space = new(input.Item1.Select((bounds, i) => new Variable($"x{i}", bounds.Min(), bounds.Max() + 1e-3)));
            int length = space.Dimension * input.Item2;
            double[] box = [.. Enumerable.Range(0, length).Select(i => i % 3 == 0 ? 0.0 : 100)], user = new double[length];

            new BoxMap(space).ToUser(box, user);

            Assert.Equal(box.Select((edge, i) => space.Variables[i % space.Dimension] is var v && edge == 0 ? v.Low : v.High), user);
        });

    [Fact]
    public void A_pinned_point_comes_back_exactly() => Gen.Double[1e-3, 7].Array[3].Check(point =>
    {
        BoxMap map =
            new(new SearchSpace(new("r", -0.3, 7.1), new("g", 1e-3, 7, VariableKind.Log), new("n", 0, 9e12, VariableKind.Whole)));
        double[] user = [point[0], point[1], Math.Round(point[2] * 1e12)], box = new double[3];

        map.Pin(user, box);

        Assert.Equal(user, map.ToUser(box));
    }, cases: 100);
}
