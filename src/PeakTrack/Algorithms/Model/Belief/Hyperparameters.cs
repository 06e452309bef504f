namespace PeakTrack.Algorithms.Model;

/// <summary>
/// All that one process learns. The members of a group vary together more than apart, so that many need few samples.
/// </summary>
internal sealed class Hyperparameters
{
    private readonly List<(Hyperparameter[] Members, double Spread)> _groups = [];

    public IEnumerable<Hyperparameter> All => _groups.SelectMany(group => group.Members);

    public Hyperparameter Add(Prior prior) => AddGroup(1, prior, spread: 1)[0];

    /// <param name="count">The number of members.</param>
    /// <param name="prior">That of their mean.</param>
    /// <param name="spread">The deviation of each one's logarithm from the mean.</param>
    public Hyperparameter[] AddGroup(int count, Prior prior, double spread)
    {
        _groups.Add(([.. Enumerable.Range(0, count).Select(_ => new Hyperparameter(prior))], spread));
        return _groups[^1].Members;
    }

    /// <param name="isCalm">See <see cref="Hyperparameter.Settle"/>.</param>
    public void Ascend(bool isCalm)
    {
        foreach ((Hyperparameter[] members, double spread) in _groups)
        {
            double common = 0;
            foreach (Hyperparameter member in members)
            {
                common += (member.Log - member.Centre) / members.Length;
            }

            foreach (Hyperparameter member in members)
            {
                double own = member.Log - member.Centre - common;
                member.Ascend(-(common / (members.Length * member.Width * member.Width)) - (own / (spread * spread)));
                member.Settle(isCalm);
            }
        }
    }

    public void Transfer(Checkpoint checkpoint)
    {
        foreach (Hyperparameter hyperparameter in All)
        {
            hyperparameter.Transfer(checkpoint);
        }
    }
}
