namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// A climber's last stage under noise, where its samples hardly differ by more than the noise. Smaller steps would see nothing,
/// so it keeps them wide, moves less and less far, and averages.
/// </summary>
internal sealed class NoisyTop(NoiseLevel noise)
{
    private const int GenerationsToBegin = 3, GenerationsToSettle = 8, GenerationsToGiveUp = 20;
    private RunningMean _prominence;

    /// <summary>The generations since noise began to matter.</summary>
    public int Generations { get; private set; }

    /// <summary>Whether the latest generation was too narrow to rise above the noise.</summary>
    public bool IsDrowned { get; private set; }

    public bool IsReached => Generations >= GenerationsToBegin;

    public bool IsSettled => Generations >= GenerationsToSettle && _prominence.Value > 0.6 * noise.Deviation;

    /// <summary>Whether the centre is no higher than its surroundings: a flat floor, and no top.</summary>
    public bool IsFloor => Generations >= GenerationsToGiveUp && _prominence.Value < 0.15 * noise.Deviation;

    /// <summary>The share of a step that the centre takes.</summary>
    public double StepShare => IsReached ? Math.Max(0.05, 1 / (1 + (0.3 * (Generations - GenerationsToBegin)))) : 1;

    /// <summary>The number of values that the centre's value is the mean of.</summary>
    public double Averaged => Math.Clamp(0.7 * Generations, 1, 64);

    public void Reset() => (Generations, IsDrowned) = (0, false);

    /// <summary>Goes back to whole steps, for a centre that turns out to be still on a slope.</summary>
    public void Loosen() => Generations = Math.Min(Generations, GenerationsToBegin);

    public void Observe(Generation generation, double centre, double expected)
    {
        IsDrowned = Score.IsFeasible(generation.Median) && generation.Spread < 5 * noise.Deviation;
        Generations += IsDrowned || IsReached ? 1 : 0;
        if (!IsReached)
        {
            _prominence = new RunningMean(24);
        }
        else if (Score.IsFeasible(centre) && Score.IsFeasible(generation.Median))
        {
            _prominence.Add(centre - generation.Median);

            // The function has changed here, too little or too locally for the sentinel to see.
            Generations = Math.Abs(centre - expected) > 5 * noise.UpperBound ? 0 : Generations;
        }
    }
}
