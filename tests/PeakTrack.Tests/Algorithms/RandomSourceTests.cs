using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

public class RandomSourceTests
{
    [Fact]
    public void The_sequence_is_xoshiro256_plus_plus_seeded_by_SplitMix64()
    {
        RandomSource random = new(1);

        Assert.Equal(
            [0xCFC5D07F6F03C29B, 0xBF424132963FE08D, 0x19A37D5757AAF520],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() });
    }

    [Fact]
    public void A_fork_depends_on_seed_and_key_alone()
    {
        RandomSource used = new(1);
        used.Uniform();

        Assert.Equal(new RandomSource(1).Fork("a").NextBits(), used.Fork("a").NextBits());
        Assert.Distinct(new[] { used.Fork("a"), used.Fork("b"), used.Fork(1), used.Fork(2), new RandomSource(2).Fork(1) }
            .Select(r => r.NextBits()));
    }

    [Theory]
    [InlineData(-3.8, 7.2348e-5)]
    [InlineData(-2, 0.022750)]
    [InlineData(-0.1, 0.460172)]
    [InlineData(1, 0.841345)]
    [InlineData(3, 0.998650)]
    public void Normal_draws_have_the_normal_distribution(double x, double share)
    {
        const int Draws = 2_000_000;
        RandomSource random = new(1);

        int below = Enumerable.Range(0, Draws).Count(_ => random.Normal() < x);

        Assert.Equal(share, (double)below / Draws, 4 * Math.Sqrt(share * (1 - share) / Draws));
    }
}
