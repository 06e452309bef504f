using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

// What a run can be asked. No question alters it. A context of null stands for the latest conditions.
internal sealed partial class RunEngine
{
    public TrackerResult GetResult(double[]? context = null) => Conditions.Exist
        ? Under(context, ReadResult) with { Context = [.. context ?? Conditions.Latest] }
        : ReadResult(conditions: []);

    /// <summary>The optima and every searcher's best point, in the user's units.</summary>
    public IReadOnlyList<double[]> GetCandidates()
    {
        OptimaReport report = _source.Report();
        return [.. new[] { report.Optima, report.Candidates }.SelectMany(batch =>
            Enumerable.Range(0, batch.Count).Select(i => _run.Map.ToUser(batch.Point(i))))];
    }

    /// <inheritdoc cref="ProposalSource.Predict"/>
    public Optimum? Predict(double[] point) => Under(context: null, _ => _source.Predict(point));

    /// <inheritdoc cref="ProposalSource.Forecast"/>
    public Forecast? Forecast(double[] point, double[]? context) => Under(context, _ => _source.Forecast(point));

    private T Under<T>(double[]? context, Func<double[], T> answer)
    {
        double[] conditions = Conditions.ToBox(context ?? Conditions.Latest, Clock.Now);
        return _source.Under(conditions, () => answer(conditions));
    }

    /// <summary>Whether a reading of a round that has not ended is clearly better than all that the optimizer knows of.</summary>
    private bool IsNews(BestPoint seen, OptimaReport report)
    {
        // No luck explains a lead of so many deviations of the noise.
        const double ClearLead = 8;
        bool isUnread = Score.IsFeasible(seen.Score) && seen.Score > _run.Best.Read().Score;
        if (!isUnread || Conditions.Exist || report.Estimate.Count == 0)
        {
            return false;
        }

        return _source.IsStill || (_source.Noise > 0 && seen.Score > report.Estimate.Value(0) + (ClearLead * _source.Noise));
    }

    private TrackerResult ReadResult(double[] conditions)
    {
        BestPoint seen = _source.ReadBest();
        bool isFeasible = Score.IsFeasible(seen.Score);

        // The best of all readings may have been measured under any conditions.
        Optimum? measured = Conditions.Exist ? _run.Measured.Read(_source.Predict, conditions) : isFeasible ? seen.ToOptimum() : null;
        OptimaReport report = _source.Report();
        (List<Optimum> optima, Optimum? best) =
            _run.Optima.Read(report, _run.NeedsEstimate ? _run.InheritedEstimate : measured, usesEstimate: !IsNews(seen, report));
        best ??= _run.NeedsEstimate ? null : optima.FirstOrDefault();
        if (best is { IsPredicted: true } && ChoosesWhenAsked && !Conditions.Exist)
        {
            measured = _run.Measured.Read(_source.Predict, conditions);
        }

        return new TrackerResult
        {
            Algorithm = Setup.Options.Algorithm.Name,
            Seed = Setup.Seed,
            Evaluations = Evaluations,
            Failures = _trials.Failures,
            Observations = Observations,
            Changes = Changes,
            StopReason = IsFinished && _stopReason != StopReason.Failed ? _earlyStop.Reason ?? StopReason.Budget : _stopReason,
            Best = best,
            BestMeasured = best is { IsPredicted: true } ? measured : null,
            Optima = optima,
            ClosestToFeasible = best is null && !isFeasible && seen.Score != Score.Failed ? seen.ToOptimum() : null,
            HasEvidence = Conditions.Exist ? best is not null && _source.Forecast([.. best.Point]) is { HasEvidence: true } : null,
            Breaches = _run.Breaches.Count,
            WorstExcess = _run.Breaches.Worst,
            HoldReason = _source.HoldReason,

            // An optimizer that has evaluated nothing has not taken over yet.
            Restarts = Evaluations > _handedOverAt ? _run.Handovers : Math.Max(0, _run.Handovers - 1),
        };
    }
}
