using PeakTrack.Algorithms;
using PeakTrack.Lab.Benchmarks;
using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab;

/// <summary>Functions that drift or jump during a run of 900 evaluations, as a rig or a plant does, scored by regret.</summary>
public sealed record Drifting : Benchmark
{
    private const string Both = "both";
    private const int LongHold = 100;
    private const double UsualNoise = 0.05, MostNoise = 10;

    /// <inheritdoc/>
    public override string Name => "drifting";

    /// <inheritdoc/>
    public override string Description => "Drifting and jumping functions in 900 evaluations, scored by regret";

    /// <inheritdoc/>
    public override string WhyNotComparable => "the problems' movements are PeakTrack's own";

    /// <inheritdoc/>
    public override int DefaultRuns => 4;

    /// <summary>One problem, or a group of them.</summary>
    public DriftingProblem Problem { get; init; }

    /// <summary>The evaluations for which time stands still; null for both 1 and 100.</summary>
    public int? Hold { get; init; }

    /// <summary>The standard deviation of the noise, in units of regret; null for both 0 and 0.05.</summary>
    public double? Noise { get; init; }

    internal override (int Number, string Name)? Member =>
        (Problem - DriftingProblem.HeldOut, $"{Text.NameOf(Problem)} hold={OneHold.Value} noise={OneNoise.Value}");

    private Setting OneHold => Setting.Whole(
        "hold", "Evaluations for which time stands still", Hold ?? 1, 1, Scenario.Span, v => this with { Hold = v });

    private Setting OneNoise => Setting.Number(
        "noise", "Deviation of the noise, in units of regret", Noise ?? 0, 0, MostNoise, v => this with { Noise = v });

    /// <inheritdoc/>
    public override IReadOnlyList<Benchmark> GetProblems() =>
    [
        .. from scenario in Scenario.Of(Problem)
           from hold in Hold is { } chosen ? [chosen] : new[] { 1, LongHold }
           from noise in Noise is { } chosen ? [chosen] : new[] { 0, UsualNoise }
           select this with { Problem = scenario.Problem, Hold = hold, Noise = noise },
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
    [
        Setting.Choice("problem", "Problem, or group of problems", Problem, v => this with { Problem = v }),
        OrBoth(OneHold, Hold is null, $"1 and {Text.Of(LongHold)}", this with { Hold = null }),
        OrBoth(OneNoise, Noise is null, $"0 and {Text.Of(UsualNoise)}", this with { Noise = null }),
    ];

    /// <inheritdoc/>
    public override void Validate()
    {
        base.Validate();
        OneHold.Validate();
        OneNoise.Validate();
    }

    /// <inheritdoc/>
    public override Landscape CreateLandscape(RandomSource random) =>
        Scenario.Of(Problem) is [var scenario] && Hold is { } hold && Noise is { } noise
            ? new DriftingLandscape(scenario, hold, noise, random)
            : throw new InputException($"{Name} is a suite: choose one 'problem', 'hold' and 'noise' to get one landscape.");

    /// <inheritdoc/>
    public override IReadOnlyList<Measure> CreateMeasures() =>
        [new Regret(Scenario.Of(Problem) is [var one] ? one.Gap : double.NaN)];

    private static Setting OrBoth(Setting one, bool isBoth, string pair, Drifting both) => Setting.FreeText(
        one.Name, one.Description, isBoth ? Both : one.Value, $"{one.Allowed}, or {Both} ({pair})",
        text => Names.Match(text, Both) ? both : one.Apply(text));
}
