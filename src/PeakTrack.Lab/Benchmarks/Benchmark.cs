using PeakTrack.Algorithms;

namespace PeakTrack.Lab;

/// <summary>A family of test problems with its options. It holds no state, so one instance can serve many runs at once.</summary>
public abstract record Benchmark : Configurable
{
    /// <summary>Which edition of the benchmark the options amount to, where there are several; otherwise null.</summary>
    public virtual string? Version => null;

    /// <summary>Why results with these options must not be set beside published ones; null if nothing speaks against it.</summary>
    public virtual string? WhyNotComparable => null;

    /// <summary>The number of runs that the benchmark's protocol asks for.</summary>
    public virtual int DefaultRuns => 31;

    /// <summary>Whether every algorithm that can run live does so, without being asked.</summary>
    internal virtual bool IsLive => false;

    /// <summary>What a suite's output calls this problem, where its place in the list would not do.</summary>
    internal virtual (int Number, string Name)? Member => null;

    /// <summary>The problems that one run covers: this one alone, or each member of a suite.</summary>
    public virtual IReadOnlyList<Benchmark> GetProblems() => [this];

    /// <summary>Makes the landscape of one run. All its randomness must come from <paramref name="random"/>.</summary>
    public abstract Landscape CreateLandscape(RandomSource random);

    /// <summary>Makes the landscape of the run with this number, from 1. Override it where instances are numbered.</summary>
    public virtual Landscape CreateLandscapeOfRun(int number, RandomSource random) => CreateLandscape(random);

    /// <summary>Makes the measures of one run, beyond the two errors that every run has.</summary>
    public virtual IReadOnlyList<Measure> CreateMeasures() => [];
}
