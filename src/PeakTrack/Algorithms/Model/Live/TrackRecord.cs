namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Whether the model has lately foretold readings better than forecasts that take no notice of the setting. If it has not, its
/// slopes may be a swinging level, however sure it is of them.
/// </summary>
internal sealed class TrackRecord
{
    // Each reading scores from −1 to 1. Trust begins at the first sum of scores, and is whole at the second. The lead is over all
    // rivals, and the skill over Holt's alone, which a model that merely knows the level better can also beat a little.
    private const double FirstLead = 1.2, FullLead = 3.7;
    private const double FirstSkill = 3.5, FullSkill = 7.5;

    /// <summary>What is left of the sum of scores, and of a forecast's mean error, after one more reading.</summary>
    private const double LeadMemory = 0.96;
    private const double ErrorMemory = 0.85;

    /// <summary>
    /// The gains of Holt's forecasts for level and trend. They suit calm, a slow ramp, a random walk and a smooth swing.
    /// </summary>
    private static readonly (double Level, double Trend)[] Gains = [(0.15, 0), (0.4, 0.1), (1, 0), (1, 0.7)];

    private readonly double[] _levels = [.. Gains.Select(_ => double.NaN)];
    private readonly double[] _trends = new double[Gains.Length], _errors = new double[Gains.Length];
    private double _lead, _skill;

    /// <summary>From 0 to 1.</summary>
    public double Trust => Math.Clamp(
        Math.Max((_lead - FirstLead) / (FullLead - FirstLead), (_skill - FirstSkill) / (FullSkill - FirstSkill)), 0, 1);

    /// <param name="value">A reading.</param>
    /// <param name="foretold">What the model expected; NaN if nothing.</param>
    /// <param name="unmoved">
    /// What it would have expected at the setting before, which is one more rival; NaN if that is the same.
    /// </param>
    public void Add(double value, double foretold, double unmoved)
    {
        if (double.IsNaN(_levels[0]))
        {
            Array.Fill(_levels, value);
        }

        int best = Array.IndexOf(_errors, _errors.Min());
        double ours = Math.Abs(value - foretold), holts = Math.Abs(value - _levels[best] - _trends[best]);
        _lead = Scored(_lead, ours, Math.Min(holts, Math.Abs(value - unmoved)));
        _skill = Scored(_skill, ours, holts);
        for (int i = 0; i < Gains.Length; i++)
        {
            double error = value - _levels[i] - _trends[i];
            _errors[i] = (ErrorMemory * _errors[i]) + ((1 - ErrorMemory) * Math.Abs(error));
            _levels[i] += _trends[i] + (Gains[i].Level * error);
            _trends[i] += Gains[i].Trend * error;
        }
    }

    private static double Scored(double sum, double ours, double theirs)
    {
        if (!(ours + theirs > 0))
        {
            return sum;
        }

        double ratio = Math.Min(ours, theirs) / Math.Max(ours, theirs), score = (1 - (ratio * ratio)) / (1 + (ratio * ratio));
        return Math.Max(0, (LeadMemory * sum) + (ours < theirs ? score : -score));
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_levels);
        checkpoint.Keep(_trends);
        checkpoint.Keep(_errors);
        (_lead, _skill) = (checkpoint.Keep(_lead), checkpoint.Keep(_skill));
    }
}
