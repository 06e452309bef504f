namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The ways in which a scout comes by its start.</summary>
internal enum StartRule
{
    /// <summary>
    /// The sample that stands highest above what the known optima's slopes explain: finds small peaks on large ones.
    /// </summary>
    Surprise,

    /// <summary>A good sample far from all known optima.</summary>
    Remote,

    /// <summary>The sample that is farthest from any better point: finds low teeth on a slope, where samples are dense.</summary>
    Outcrop,

    /// <summary>A sample near a good optimum, since optima often come in clusters.</summary>
    Neighbour,

    /// <summary>A mix of two good optima's coordinates, for variables that act independently.</summary>
    Cross,

    /// <summary>Long steps in large generations from a good optimum: follows the trend beneath many small hills.</summary>
    Trend,

    /// <summary>The best places along each axis through the best optimum. It takes no turns with the others.</summary>
    Sweep,
}

/// <summary>Shares the evaluations of discovery among the rules, in favour of those that have found good optima cheaply.</summary>
internal sealed class StartRuleShares(Setup setup)
{
    /// <summary>
    /// Each rule's share before anything is known, the number of optima that it needs, and how far behind it begins, so that a
    /// short run is not spent on the costly ones.
    /// </summary>
    private static readonly (double Share, int Optima, double Handicap, Mechanism? Switch)[] Prior =
    [
        (2.5, 1, 20, Mechanism.Surprise),
        (1, 0, 0, null),
        (3, 1, 50, Mechanism.Outcrop),
        (0.3, 1, 100, Mechanism.Neighbour),
        (0.3, 3, 100, Mechanism.Cross),
        (4, 1, 0, Mechanism.Trend),
        (1, 1, 0, Mechanism.Sweep),
    ];

    /// <summary>
    /// Each rule starts with one imagined success in this many evaluations for each variable, so none is given up.
    /// </summary>
    private const double PriorCost = 500;

    /// <summary>Broad scouts and sweeps are dear, so the function must have stood still for this many windows.</summary>
    private const int WindowsBeforeTrend = 2;

    /// <summary>A new best optimum is swept at once, while sweeps have had no more than this share of discovery.</summary>
    private const double SweepShare = 0.2;

    private readonly double[] _cost = new double[Prior.Length], _reward = new double[Prior.Length];

    /// <summary>Each rule's cost, divided by its share.</summary>
    private readonly double[] _used = Array.ConvertAll(Prior, rule => rule.Handicap * setup.Dimension);
    private double _totalCost, _totalReward;

    /// <summary>Roughly the number of scouts since the latest discovery.</summary>
    public long Fruitless { get; private set; }

    /// <summary>Notes that a searcher has ended without a new optimum.</summary>
    public void NoteFruitless(Searcher searcher) => Fruitless += searcher.Track is null ? 1 : 0;

    public void Charge(StartRule rule, int evaluations)
    {
        double priorCost = PriorCost * setup.Dimension, rate = (_reward[(int)rule] + 1) / (_cost[(int)rule] + priorCost);
        double usual = (_totalReward + Prior.Length) / (_totalCost + (Prior.Length * priorCost));

        // Samples can be dense only in few dimensions.
        double share = Prior[(int)rule].Share / (rule == StartRule.Outcrop ? setup.Dimension * setup.Dimension : 1);
        _used[(int)rule] += evaluations * usual / rate / share;
        _cost[(int)rule] += evaluations;
        _totalCost += evaluations;
    }

    /// <summary>Credits a discovery, by the share of the known optima that it equals or beats.</summary>
    public void Reward(StartRule rule, double rank)
    {
        double reward = rank * rank * rank;
        _reward[(int)rule] += reward;
        _totalReward += reward;
        Fruitless /= 2;
    }

    public bool AllowsSweep(int optima) =>
        CanFollow(StartRule.Sweep, optima) && _cost[(int)StartRule.Sweep] <= SweepShare * _totalCost;

    public StartRule Next(int optima)
    {
        StartRule next = StartRule.Remote;
        for (StartRule rule = StartRule.Surprise; rule <= StartRule.Trend; rule++)
        {
            if (!CanFollow(rule, optima))
            {
                // A rule that cannot be followed yet saves nothing up.
                _used[(int)rule] = Math.Max(_used[(int)rule], _used[(int)StartRule.Remote]);
            }
            else if (_used[(int)rule] < _used[(int)next])
            {
                next = rule;
            }
        }

        return next;
    }

    private bool CanFollow(StartRule rule, int optima)
    {
        bool suits = rule switch
        {
            StartRule.Cross => setup.Dimension > 1,
            StartRule.Sweep or StartRule.Trend => setup is { Dimension: > 1, IsSteady: true, Timing.HasNeverChanged: true }
                && setup.Timing.Now > WindowsBeforeTrend * setup.Timing.Window,
            _ => true,
        };
        return suits && optima >= Prior[(int)rule].Optima && (Prior[(int)rule].Switch is not { } mechanism || setup.Uses(mechanism));
    }
}
