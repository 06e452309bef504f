namespace PeakTrack.Algorithms.Adaptive;

internal enum Duty
{
    /// <summary>Climbing an optimum that could beat the best.</summary>
    Contest,

    /// <summary>Finding an optimum again after a change, so that it is not lost, or confirming a new one.</summary>
    Upkeep,

    /// <summary>Staying on the best optimum of a function that never stands still.</summary>
    Following,

    /// <summary>Refining a settled optimum.</summary>
    Polish,

    /// <summary>Sampling and scouting for new optima.</summary>
    Discovery,
}

/// <summary>
/// The accounts of the duties. They keep any duty from starving the others without knowing the period: what one overspends in
/// an environment, it owes in the next.
/// </summary>
internal sealed class DutyShares(Setup setup)
{
    /// <summary>The share of the time that contests should take, and may.</summary>
    private const double UsualContests = 0.3, MostContests = 0.7;

    /// <summary>The evaluations, for each variable, that a duty may be ahead; exact contests may go further, as they end.</summary>
    private const double Credit = 20, ContestCredit = 100;

    /// <summary>Upkeep per evaluation of discovery: at first, and how much more once discovery is done.</summary>
    private const double FirstUpkeep = 0.5, LaterUpkeep = 3;

    /// <summary>Discovery is half done after this many evaluations, times the square of the number of variables.</summary>
    private const double HalfExplored = 1000;

    /// <summary>The share of the time for following a top that hardly moves, and how much more for a fast one.</summary>
    private const double LeastFollowing = 0.15, MoreFollowing = 0.5;

    /// <summary>The threshold of contests at first, at least and at most.</summary>
    private const double FirstThreshold = 0.01, LeastThreshold = 1e-3, MostThreshold = 3;

    private readonly int _dimension = setup.Dimension;
    private readonly double[] _spent = new double[Enum.GetValues<Duty>().Length];
    private double _contestDebt, _explored;

    /// <summary>The evaluations since the latest change.</summary>
    public double Elapsed { get; private set; }

    /// <summary>
    /// The least gain worth a contest, as a share of the usual loss at a change. It rises while contests take too long.
    /// </summary>
    public double ContestThreshold { get; private set; } = FirstThreshold;

    public bool AllowsContest =>
        _contestDebt + _spent[(int)Duty.Contest] < (MostContests * Elapsed) + ((setup.IsSteady ? ContestCredit : Credit) * _dimension);

    public bool AllowsUpkeep => Allows(Duty.Upkeep, UpkeepPerDiscovery);

    /// <summary>The test of an optimum that is not the best gets no more than the first share.</summary>
    public bool AllowsLesserTest => Allows(Duty.Upkeep, FirstUpkeep);

    /// <summary>Rises as discovery is done, since that has diminishing returns.</summary>
    private double UpkeepPerDiscovery
    {
        get
        {
            double maturity = _explored / (_explored + (HalfExplored * _dimension * _dimension));
            return FirstUpkeep + (LaterUpkeep * maturity * maturity);
        }
    }

    /// <summary>Whether a duty has had no more than its share, given per evaluation of discovery.</summary>
    public bool Allows(Duty duty, double share) =>
        _spent[(int)duty] <= share * (_spent[(int)Duty.Discovery] + (Credit * _dimension));

    public bool AllowsFollowing(double shift) =>
        _spent[(int)Duty.Following] <= Elapsed * (LeastFollowing + (MoreFollowing * shift / (shift + 1)));

    public void Charge(Duty duty, int evaluations)
    {
        _spent[(int)duty] += evaluations;
        Elapsed += evaluations;
        _explored += duty == Duty.Discovery ? evaluations : 0;
    }

    public void EndEnvironment()
    {
        double contests = _spent[(int)Duty.Contest];
        double excess = (contests / Math.Max(1, Elapsed)) - UsualContests;
        ContestThreshold = Math.Clamp(ContestThreshold * Elementary.Exp(excess), LeastThreshold, MostThreshold);
        _contestDebt = Math.Max(0, _contestDebt + contests - (MostContests * Elapsed));
        double upkeepDebt = Math.Max(0, _spent[(int)Duty.Upkeep] - (UpkeepPerDiscovery * _spent[(int)Duty.Discovery]));
        Array.Clear(_spent);
        (_spent[(int)Duty.Upkeep], Elapsed) = (upkeepDebt, 0);
    }
}
