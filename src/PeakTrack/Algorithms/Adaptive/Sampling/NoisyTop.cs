namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// A strategy's last stage under noise or drift, where its samples hardly differ by more than the readings do. Smaller steps
/// would see nothing, so it keeps them wide, moves less and less far, and averages.
/// </summary>
internal sealed class NoisyTop(ChangeTiming timing, bool isOnCoarseGrid)
{
    private const int GenerationsToBegin = 3, GenerationsToSettle = 8, GenerationsToGiveUp = 20;

    /// <summary>Samples are drowned if their range is below this many deviations; pure noise spans about three.</summary>
    private const double DrownedBelow = 5;

    /// <summary>In deviations: how far a top's centre stands above its typical sample, and how far a floor's at most.</summary>
    private const double TopProminence = 0.6, FloorProminence = 0.15;

    /// <summary>The centre's steps shrink by this much with each generation, down to that share of a whole step.</summary>
    private const double Slowing = 0.3, LeastStepShare = 0.05;

    /// <summary>
    /// The mean covers this share of the generations, since the early ones were off the top, and that many at most.
    /// </summary>
    private const double AveragedShare = 0.7, MostAveraged = 64;

    /// <summary>A moving top is in reach if the centre stands above its pairs by this share of the slope across them.</summary>
    private const double Concave = 0.4;

    /// <summary>The optimism about a mean, and the readings in it if the top moves.</summary>
    private const double StandardErrors = 4, AveragedInPursuit = 2;

    /// <summary>The generations that show a clearance, at least and at most, and its least size in standard errors.</summary>
    private const int LeastCleared = 5, ClearanceMemory = 16;
    private const double ClearanceErrors = 2;

    /// <summary>Steps this long also fall both ways from the foot of a hill, so there it takes a whole deviation.</summary>
    private const double Wide = 25;

    private RunningMean _clearance = new(ClearanceMemory);
    private RunningMean _prominence, _bend = new(GenerationsToSettle), _slope = new(GenerationsToSettle);
    private bool _isTooWide;

    /// <summary>The noise of the values that the samples are ranked by.</summary>
    public double Deviation { get; private set; }

    /// <summary>The generations since noise began to matter.</summary>
    public int Generations { get; private set; }

    /// <summary>Whether the latest generation was too narrow to rise above the noise.</summary>
    public bool IsDrowned { get; private set; }

    public bool IsReached => Generations >= GenerationsToBegin;

    public bool IsSettled => timing.IsDrifting
        ? !_isTooWide && _bend.Count >= GenerationsToSettle
            && _bend.Value > Math.Max(Concave * _slope.Value, 2 * TopProminence * Deviation)
        : Generations >= GenerationsToSettle && _prominence.Value > TopProminence * Deviation;

    /// <summary>
    /// Whether the ground falls away on both sides. At the edge of a plateau the centre also stands above its typical sample,
    /// but not above the better one of each pair. On a coarse grid many samples share the centre's cell, and the step test serves.
    /// </summary>
    public bool FallsBothWays(double radius) =>
        radius < Wide || isOnCoarseGrid ? HasClearance : _clearance.Count == ClearanceMemory && _clearance.Value > Deviation;

    private bool HasClearance => isOnCoarseGrid
        || (_clearance.Count >= LeastCleared && _clearance.Value > ClearanceErrors * Deviation / Math.Sqrt(_clearance.Count));

    /// <summary>Whether the centre is no higher than its surroundings: a flat floor, and no top.</summary>
    public bool IsFloor => Generations >= GenerationsToGiveUp && _prominence.Value < FloorProminence * Deviation;

    /// <summary>The share of a step that the centre takes. A moving top needs whole ones.</summary>
    public double StepShare =>
        IsReached && !timing.IsDrifting ? Math.Max(LeastStepShare, 1 / (1 + (Slowing * (Generations - GenerationsToBegin)))) : 1;

    /// <summary>The number of readings that the centre's value is the mean of.</summary>
    public double Averaged => Math.Clamp(AveragedShare * Generations, 1, timing.IsDrifting ? AveragedInPursuit : MostAveraged);

    /// <summary>How much higher than the mean the top may be.</summary>
    public double Gain(ChannelNoise noise) => StandardErrors * noise.Deviation / Math.Sqrt(Generations);

    /// <summary>Steps far longer than they need be do not show where a top is.</summary>
    public void NoteTooWide() => _isTooWide = true;

    public void Reset()
    {
        (_bend, _slope) = (new(GenerationsToSettle), new(GenerationsToSettle));
        BeginAgain();
    }

    public void BeginAgain() => (Generations, IsDrowned, _clearance) = (0, false, new(ClearanceMemory));

    /// <summary>Goes back to whole steps, for a centre that turns out to be still on a slope.</summary>
    public void Loosen() => Generations = Math.Min(Generations, GenerationsToBegin);

    /// <summary>Takes the ranked samples: the centre's value, then those of the pairs, and the noise of these values.</summary>
    public void Observe(Generation generation, ReadOnlySpan<double> values, double deviation)
    {
        bool valid = Score.IsFeasible(generation.Median);
        (Deviation, IsDrowned) = (deviation, valid && generation.Spread < DrownedBelow * deviation);
        _isTooWide = false;
        Generations += IsDrowned || IsReached ? 1 : 0;
        bool isComparable = valid && Score.IsFeasible(values[0]);
        if (!IsReached)
        {
            _prominence = new RunningMean(3 * GenerationsToSettle);
        }
        else if (isComparable)
        {
            // Outliers must not make a top, nor a floor of one.
            double most = 2 * DrownedBelow * deviation, prominence = values[0] - generation.Median;
            _prominence.Add(prominence < -most ? Math.Min(0, _prominence.Value) : Math.Min(prominence, most));
        }

        if ((IsReached || timing.IsDrifting) && isComparable)
        {
            ObserveClearance(values, most: deviation > 0 ? DrownedBelow * deviation : generation.Spread);
        }

        // A top that does not yet fall clearly both ways needs wider steps to show it.
        IsDrowned |= valid && !timing.IsDrifting && IsSettled && !HasClearance;
        if (timing.IsDrifting && isComparable)
        {
            ObservePairs(values);
        }
    }

    private void ObserveClearance(ReadOnlySpan<double> values, double most)
    {
        double sum = 0;
        for (int i = 1; i < values.Length; i += 2)
        {
            sum += Math.Clamp(values[0] - Math.Max(values[i], values[i + 1]), -most, most);
        }

        _clearance.Add(sum / (values.Length / 2));
    }

    private void ObservePairs(ReadOnlySpan<double> values)
    {
        (double bend, double slope, int pairs) = (0, 0, 0);
        for (int pair = 0; pair < values.Length / 2; pair++)
        {
            if (Score.IsFeasible(values[1 + (2 * pair)]) && Score.IsFeasible(values[2 + (2 * pair)]))
            {
                bend += Generation.Bend(values, pair);
                (slope, pairs) = (slope + Math.Abs(Generation.Slope(values, pair)), pairs + 1);
            }
        }

        _bend.Add(bend / Math.Max(1, pairs));
        _slope.Add(slope / Math.Max(1, pairs));
    }
}
