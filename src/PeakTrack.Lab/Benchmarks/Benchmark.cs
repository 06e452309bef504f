using PeakTrack.Algorithms;

namespace PeakTrack.Lab;

/// <summary>A family of test problems with its options. It holds no state, so one instance can serve many runs at once.</summary>
public abstract record Benchmark : Configurable
{
    /// <summary>Makes the landscape of one run. All its randomness must come from <paramref name="random"/>.</summary>
    public abstract Landscape CreateLandscape(RandomSource random);

    /// <summary>Makes the measures of one run, beyond the two errors that every run has.</summary>
    public virtual IReadOnlyList<Measure> CreateMeasures() => [];
}
