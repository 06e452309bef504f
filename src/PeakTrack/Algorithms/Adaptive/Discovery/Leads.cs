namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The ways in which a scout comes by its start.</summary>
internal enum Lead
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

/// <summary>Shares the evaluations of discovery among the leads, in favour of those that have found good optima cheaply.</summary>
internal sealed class Leads(Setup setup)
{
    /// <summary>
    /// Each lead's share before anything is known, the number of optima that it needs, and how far behind it begins, so that a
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
    /// Each lead starts with one imagined success in this many evaluations for each variable, so none is given up.
    /// </summary>
    private const double Trial = 500;

    /// <summary>Broad scouts and sweeps are dear, so the function must have stood still for this many spells.</summary>
    private const int SpellsBeforeTrend = 2;

    /// <summary>A new best optimum is swept at once, while sweeps have had no more than this share of discovery.</summary>
    private const double SweepShare = 0.2;

    private readonly double[] _cost = new double[Prior.Length], _reward = new double[Prior.Length];

    /// <summary>Each lead's cost, divided by its share.</summary>
    private readonly double[] _used = Array.ConvertAll(Prior, lead => lead.Handicap * setup.Dimension);
    private double _totalCost, _totalReward;

    /// <summary>Roughly the number of scouts since the latest discovery.</summary>
    public long Fruitless { get; private set; }

    /// <summary>Notes that a searcher has ended without a new optimum.</summary>
    public void NoteFruitless(Searcher searcher) => Fruitless += searcher.Track is null ? 1 : 0;

    public void Charge(Lead lead, int evaluations)
    {
        double trial = Trial * setup.Dimension, rate = (_reward[(int)lead] + 1) / (_cost[(int)lead] + trial);
        double usual = (_totalReward + Prior.Length) / (_totalCost + (Prior.Length * trial));

        // Samples can be dense only in few dimensions.
        double share = Prior[(int)lead].Share / (lead == Lead.Outcrop ? setup.Dimension * setup.Dimension : 1);
        _used[(int)lead] += evaluations * usual / rate / share;
        _cost[(int)lead] += evaluations;
        _totalCost += evaluations;
    }

    /// <summary>Credits a discovery, by the share of the known optima that it equals or beats.</summary>
    public void Reward(Lead lead, double standing)
    {
        double reward = standing * standing * standing;
        _reward[(int)lead] += reward;
        _totalReward += reward;
        Fruitless /= 2;
    }

    public bool AllowsSweep(int optima) => CanFollow(Lead.Sweep, optima) && _cost[(int)Lead.Sweep] <= SweepShare * _totalCost;

    public Lead Next(int optima)
    {
        Lead next = Lead.Remote;
        for (Lead lead = Lead.Surprise; lead <= Lead.Trend; lead++)
        {
            if (!CanFollow(lead, optima))
            {
                // A lead that cannot be followed yet saves nothing up.
                _used[(int)lead] = Math.Max(_used[(int)lead], _used[(int)Lead.Remote]);
            }
            else if (_used[(int)lead] < _used[(int)next])
            {
                next = lead;
            }
        }

        return next;
    }

    private bool CanFollow(Lead lead, int optima)
    {
        bool suits = lead switch
        {
            Lead.Cross => setup.Dimension > 1,
            Lead.Sweep or Lead.Trend => setup is { Dimension: > 1, IsSteady: true, Pace.HasNeverChanged: true }
                && setup.Pace.Now > SpellsBeforeTrend * setup.Pace.Spell,
            _ => true,
        };
        return suits && optima >= Prior[(int)lead].Optima && (Prior[(int)lead].Switch is not { } mechanism || setup.Uses(mechanism));
    }
}
