namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// Under noise the answer is a searcher's centre, and a single sample can be far better: on a steep slope, or on another hill.
/// Such a sample is read again. If it holds, it is the answer for a while, and a scout starts there. Until one has proved wrong,
/// it is the answer at once.
/// </summary>
internal sealed class StandoutReading(Setup setup, Archive archive) : IErrand
{
    /// <summary>
    /// In deviations of the noise: a difference that no luck explains, and a clear one for a second reading.
    /// </summary>
    private const double Lead = 6, Clear = 4;

    /// <summary>The windows for which it is believed, since a slow drift may not have shown yet.</summary>
    private const int Lifetime = 3;

    /// <summary>
    /// A searcher reaches a point within this many radii by itself. A scout's short steps stay on a small hill.
    /// </summary>
    private const double Reached = 2, ScoutRadius = 2;

    private readonly EvaluatedPoint _highest = new(setup), _confirmed = new(setup);
    private long _confirmedAt;
    private bool _isBusy, _hasErred;

    public bool HasWork => !_isBusy && Applies && Leads(_highest.Value, archive.Leader()?.Value ?? Score.Failed)
        && !(IsFresh && !Leads(_highest.Value, _confirmed.Value));

    private bool Applies => setup is { Noise: { IsNoisy: true, HasNoisyConstraints: false }, Timing.HasNeverChanged: true };

    private bool IsFresh => _confirmed.Value > Score.Failed && setup.Timing.Now - _confirmedAt < Lifetime * setup.Timing.Window;

    /// <summary>A point that is clearly better than that value, if one can be believed.</summary>
    public EvaluatedPoint? Above(double value)
    {
        if (!Applies)
        {
            return null;
        }

        bool hasConfirmed = IsFresh && _confirmed.Value > value + (Clear * setup.Noise.UpperBound);
        if (!_hasErred && !setup.Noise.HasOutliers && Leads(_highest.Value, hasConfirmed ? _confirmed.Value : value))
        {
            return _highest;
        }

        return hasConfirmed ? _confirmed : null;
    }

    /// <summary>Looks through the searchers' and the explorer's part of a batch.</summary>
    public void See(Batch batch, int first, int count)
    {
        if (setup.Timing.HasNeverChanged)
        {
            _highest.TakeBest(batch, first, count);
        }
    }

    public void Propose(Batch batch)
    {
        _isBusy = true;
        batch.Add(_highest.Point);
    }

    public void Accept(Batch batch, int first, int count)
    {
        // A sensor that drops out repeats its wrong value exactly, which a noisy one never does.
        double difference = Math.Abs(batch.Value(first) - _highest.Value);
        bool holds = difference > 0 && difference < Lead * setup.Noise.UpperBound;
        _hasErred |= !holds;
        if (holds)
        {
            _confirmed.Set(batch, first);
            _confirmedAt = setup.Timing.Now;
            if (!archive.Optima.Concat(archive.Scouts).Any(IsNear))
            {
                archive.Launch(StartRule.Remote, _confirmed.Point, ScoutRadius);
            }
        }

        _highest.Forget();
        _isBusy = false;
    }

    private bool Leads(double value, double other) => Score.IsFeasible(value) && value > other + (Lead * setup.Noise.UpperBound);

    private bool IsNear(Searcher searcher) => setup.Metric.AreCloser(
        searcher.Point, _confirmed.Point, Reached * Math.Max(searcher.Climber.Estimate.Radius, ScoutRadius));
}
