using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The change modes C1 to C8 of CEC 2022.</summary>
internal enum ChangeMode
{
    SmallStep = 1,
    LargeStep,
    Random,
    Chaotic,
    Recurrent,
    RecurrentNoisy,
    LinearCount,
    RandomCount,
}

/// <summary>How one number changes from an environment to the next.</summary>
internal sealed class ChangeRules(ChangeMode mode, RandomSource random)
{
    /// <summary>The environments after which the recurrent modes repeat.</summary>
    public const int Cycle = 12;
    private const double Phase = 0.5315515034978348;

    public ChangeMode Mode => mode;

    public RandomSource Random => random;

    public bool IsRecurrent => mode is ChangeMode.Recurrent or ChangeMode.RecurrentNoisy;

    /// <summary>The index of the present environment.</summary>
    public int Time { get; set; }

    public double Next(double value, Interval range, double severity)
    {
        double r = random.Uniform(-1, 1), span = range.Length, share = (value - range.Low) / span;
        double wave = range.Low + (span * (1 + Math.Sin((2 * Math.PI * (Time % Cycle) / Cycle) + Phase)) / 2);
        double next = mode switch
        {
            ChangeMode.LargeStep => value + (span * ((0.04 * Math.Sign(r)) + (0.06 * r)) * severity),
            ChangeMode.Random => value + (random.Normal() * severity),
            ChangeMode.Chaotic => range.Low + (span * 3.67 * share * (1 - share)),
            ChangeMode.Recurrent => wave,
            ChangeMode.RecurrentNoisy => wave + (0.8 * random.Normal()),
            _ => value + (0.04 * span * r * severity),
        };
        return Math.Clamp(next, range.Low, range.High);
    }
}
