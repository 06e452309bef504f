namespace PeakTrack.Algorithms.Adaptive;

internal enum Duty
{
    /// <summary>Climbing an optimum that could beat the best.</summary>
    Contest,

    /// <summary>Finding an optimum again after a change, so that it is not lost, or confirming a new one.</summary>
    Upkeep,

    /// <summary>Refining a settled optimum.</summary>
    Polish,

    /// <summary>Sampling and scouting for new optima.</summary>
    Discovery,
}

/// <summary>
/// The accounts of the duties. They keep any duty from starving the others without knowing the period: what one overspends in
/// an environment, it owes in the next.
/// </summary>
internal sealed class Shares(int dimension)
{
    private const double UsualContests = 0.3, MostContests = 0.7;
    private readonly double[] _spent = new double[4];
    private double _contestDebt, _explored;

    /// <summary>The evaluations since the latest change.</summary>
    public double Elapsed { get; private set; }

    /// <summary>
    /// The least gain worth a contest, as a share of the usual loss at a change. It rises while contests take too long.
    /// </summary>
    public double Pettiness { get; private set; } = 0.01;

    public bool AllowsContest => _contestDebt + _spent[(int)Duty.Contest] < (MostContests * Elapsed) + (100 * dimension);

    public bool AllowsUpkeep => Allows(Duty.Upkeep, UpkeepPerDiscovery);

    /// <summary>Rises as discovery is done, since that has diminishing returns.</summary>
    private double UpkeepPerDiscovery
    {
        get
        {
            double maturity = _explored / (_explored + (1000.0 * dimension * dimension));
            return 0.5 + (3 * maturity * maturity);
        }
    }

    /// <summary>Whether a duty has had no more than its share, given per evaluation of discovery.</summary>
    public bool Allows(Duty duty, double share) => _spent[(int)duty] <= share * (_spent[(int)Duty.Discovery] + (20 * dimension));

    public void Charge(Duty duty, int evaluations)
    {
        _spent[(int)duty] += evaluations;
        Elapsed += evaluations;
        _explored += duty == Duty.Discovery ? evaluations : 0;
    }

    public void EndEnvironment()
    {
        double contests = _spent[(int)Duty.Contest];
        Pettiness = Math.Clamp(Pettiness * Elementary.Exp((contests / Math.Max(1, Elapsed)) - UsualContests), 1e-3, 3);
        _contestDebt = Math.Max(0, _contestDebt + contests - (MostContests * Elapsed));
        double upkeepDebt = Math.Max(0, _spent[(int)Duty.Upkeep] - (UpkeepPerDiscovery * _spent[(int)Duty.Discovery]));
        Array.Clear(_spent);
        (_spent[(int)Duty.Upkeep], Elapsed) = (upkeepDebt, 0);
    }
}
