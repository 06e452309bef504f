using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>
/// The main loop of mCMAES. An iteration begins after its generations, so that a reaction ends with the first ones on the new
/// function and no outdated value is compared or listed.
/// </summary>
internal sealed class McmaesOptimizer : PeerOptimizer
{
    /// <summary>A tracker's step size after a change, in shifts.</summary>
    private const double SigmaAfterChange = 0.5;

    private readonly Mcmaes _options;
    private readonly TrackingSwarms<CmaInstance> _instances;

    /// <summary>The best mean since the latest change. Means also move downhill, so changes are looked for here.</summary>
    private readonly Subswarm _record;

    public McmaesOptimizer(Mcmaes options, OptimizerContext context)
        : base(context)
    {
        CmaRates rates = new(options.Population, Dimension);
        CmaInstance Create() => new(options.Population, rates, Dimension, Random);
        (_options, _record) = (options, new Subswarm(1, Dimension, Random));
        _instances = new(Create, options.MaxTrackers + 1, options.Shift);
    }

    private CmaInstance Free => _instances[^1];

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        for (int g = 0; g < Math.Min(guesses.Count, _options.MaxTrackers); g++)
        {
            _instances.AddFresh().Adopt(0, guesses.Point(g), guesses.Value(g));
        }

        _instances.AddFresh();
        return BeginTracking();
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            NoteSettledInstances();
            CmaInstance best = Subswarm.BestOf(_instances);
            _record.Improve(best.Best, best.BestValue);
            while (Probe(_record.Particles, _record.Leader) is { } probe)
            {
                yield return probe;
            }

            double radius = Exclusion.Radius(_instances.Count, Dimension);
            for (int older = 0; older < _instances.Count; older++)
            {
                if (_instances.FreeLosesTo(older, radius))
                {
                    Free.Restart();
                    yield return Free.Particles.Positions(Trials);
                    Free.AcceptAsBests(Trials);
                }
            }

            _instances.DeleteMarked();
            if (Free.HasSampled && Free.BestValue != Score.Failed && Free.IsWithin(radius))
            {
                yield return _instances.AddFresh().Particles.Positions(Trials);
                Free.AcceptAsBests(Trials);
            }

            foreach (CmaInstance instance in _instances)
            {
                yield return instance.Sample(Trials);
                yield return instance.Learn(Trials);
                instance.AcceptAsBests(Trials);
            }
        }
    }

    protected override IEnumerable<Batch> Refresh()
    {
        _record.Particles.ForgetBests();
        _instances.DeleteMarked();
        _instances.MeasureShift(Free);
        return BeginTracking();
    }

    protected override void ReportCandidates(OptimaReport report) => Subswarm.ReportCandidates(_instances, report);

    private IEnumerable<Batch> BeginTracking()
    {
        foreach (CmaInstance instance in _instances)
        {
            if (instance != Free)
            {
                instance.Distribution.Reset(SigmaAfterChange * _instances.Shift);
            }

            yield return instance.Sample(Trials);
            yield return instance.Learn(Trials);
            instance.AcceptAsBests(Trials);
        }
    }

    private void NoteSettledInstances()
    {
        Settled.Renew();
        foreach (CmaInstance instance in _instances)
        {
            Settled.Offer(instance.Best, instance.BestValue, instance.HasGathered);
        }
    }
}
