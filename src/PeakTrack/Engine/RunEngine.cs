using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// One run as a plain state machine: asks, tells, observations, times and notices go in, and events come out. Its
/// <see cref="IDealer"/> suits the kind of optimizer.
/// </summary>
internal sealed partial class RunEngine
{
    private readonly RunState _run;
    private readonly IDealer _dealer;
    private StopReason? _stopReason;

    public RunEngine(RunSetup setup, Origin? origin = null)
    {
        _run = new RunState(setup, origin ?? new Origin(setup.Options.StartingPoints(setup.Space)));
        _dealer = _run.CreateOptimizer() switch
        {
            SequentialOptimizer sequential => new SequentialDealer(_run, sequential),
            Optimizer optimizer when setup.Options.MaxStep is null => new RoundDealer(_run, optimizer),
            _ => throw new InputException(
                $"{Text.Quote(setup.Options.Algorithm.Name)} yields batches, and cannot keep a step limit."),
        };
    }

    public RunSetup Setup => _run.Setup;

    /// <inheritdoc cref="Findings.Events"/>
    public Queue<RunEvent> Events => _run.Findings.Events;

    public long Evaluations => _run.Clock.Evaluations;

    public long Failures => _run.Failures;

    public long Observations => _run.Observations;

    public long Changes => _run.Findings.Changes;

    public bool IsFinished => _run.IsFinished;

    /// <inheritdoc cref="IDealer.Asked"/>
    public long Asked => _dealer.Asked;

    public int Available => (int)Math.Clamp(_dealer.Available, 0, TrackerOptions.MostAvailable);

    /// <inheritdoc cref="OptimaView.Published"/>
    public IEnumerable<Optimum> PublishedOptima => _run.Findings.Published;

    public bool IsSequential => _dealer is SequentialDealer;

    /// <summary>Whether a point depends on the moment at which it is asked for, so that a journal has to record that.</summary>
    public bool AsksMatter => IsSequential || Setup.Options.Async;

    /// <summary>Says why no trial is available.</summary>
    public InvalidOperationException NoTrial() => new(Asked >= _run.Budget
        ? $"All {_run.Budget} evaluations of the budget have been asked for."
        : $"The next points depend on {Asked - Evaluations} unanswered trials: tell them or give them up first.");

    /// <summary>Asks without allocating, as far as the dealer can.</summary>
    public bool TryAsk(Span<double> point, out long id)
    {
        _stopReason = null;
        return _dealer.TryAsk(point, out id);
    }

    /// <summary>Whether the trial is out, or may have gone out before a resume.</summary>
    public bool Awaits(long trialId) =>
        (_dealer is RoundDealer rounds && rounds.MayBeOut(trialId)) || !WaitingPoint(trialId).IsEmpty;

    /// <inheritdoc cref="IDealer.IsOvertaken"/>
    public bool IsOvertaken(long trialId) => _dealer.IsOvertaken(trialId);

    /// <summary>Refuses an answer that cannot be told, and otherwise gives the point that was asked for.</summary>
    public ReadOnlySpan<double> CheckAnswer(long trialId, in Evaluation evaluation)
    {
        (_dealer as RoundDealer)?.Presume(trialId);
        ReadOnlySpan<double> point = WaitingPoint(trialId);
        if (point.IsEmpty)
        {
            throw NotWaiting(trialId);
        }

        evaluation.Check(Setup.Space, Setup.Options.Constraints);
        return point;
    }

    /// <summary>Takes an answer that has passed <see cref="CheckAnswer"/>.</summary>
    public void Tell(long trialId, in Evaluation evaluation) => _dealer.Tell(trialId, evaluation);

    /// <summary>Asks, evaluates and tells at least one point and at most <paramref name="most"/>.</summary>
    public void Advance(Func<ReadOnlySpan<double>, double> objective, long most)
    {
        if (_dealer is RoundDealer rounds)
        {
            rounds.Advance(objective, most);
        }
        else if (new double[Setup.Space.Dimension] is var point && most > 0 && TryAsk(point, out long id))
        {
            Tell(id, objective(point));
        }
    }

    /// <summary>Takes a measurement that was not asked for, and returns whether it is used.</summary>
    /// <param name="observation">The measurement.</param>
    /// <param name="imported">Whether it is a row of a table.</param>
    /// <param name="outdated">Whether a change has overtaken it.</param>
    /// <param name="answered">The forgotten trial that it answers, if any.</param>
    public bool Observe(Observation observation, bool imported, bool outdated, long? answered)
    {
        _run.Observations++;
        if (!imported)
        {
            (_dealer as SequentialDealer)?.Trail.Observe([.. observation.Point], answered, Asked, Setup.Space);
        }

        return !outdated && Recall(observation, Evaluations, imported, isCurrent: true);
    }

    /// <summary>Takes a measurement that the origin has counted already.</summary>
    /// <param name="observation">The measurement.</param>
    /// <param name="tick">Its time if it has none.</param>
    /// <param name="imported">Whether it is a row of a table, which does not say what time it is now.</param>
    /// <param name="isCurrent">Whether it can be the best point.</param>
    public bool Recall(Observation observation, long tick, bool imported, bool isCurrent)
    {
        if (imported && observation.Time is { } past)
        {
            _run.Clock.ComeAfter(past);
        }

        double time = imported ? observation.Time ?? _run.Clock.Now : _run.Clock.Stamp(tick, observation.Time);
        if (!Setup.Space.Contains(observation.Point, "An observation"))
        {
            return false;
        }

        _dealer.Pass(_run.Measure(observation, time));
        if (isCurrent)
        {
            _run.Findings.ConsiderUnasked(observation);
        }

        return true;
    }

    /// <summary>Takes the caller's time, and returns whether it is news.</summary>
    public bool SetTime(double seconds)
    {
        bool news = _run.Clock.Tell(seconds);
        if (news)
        {
            (_dealer as RoundDealer)?.SeeTime();
        }

        return news;
    }

    /// <inheritdoc cref="IDealer.Notice"/>
    public void Notice() => _dealer.Notice();

    /// <inheritdoc cref="IDealer.OfferWaitingTrialsAgain"/>
    public void OfferWaitingTrialsAgain() => _dealer.OfferWaitingTrialsAgain();

    /// <inheritdoc cref="IDealer.OfferAgain"/>
    public void OfferAgain(long trialId) => _dealer.OfferAgain(trialId);

    /// <summary>Repeats the handing out of a trial that was offered again, and gives its point; empty if it is not out.</summary>
    public ReadOnlySpan<double> AskAgain(long trialId) =>
        _dealer is SequentialDealer dealer && !WaitingPoint(trialId).IsEmpty ? dealer.HandOutAgain(trialId) : WaitingPoint(trialId);

    /// <inheritdoc cref="RoundDealer.ExpectLateAnswers"/>
    public void ExpectLateAnswers()
    {
        if (!AsksMatter)
        {
            (_dealer as RoundDealer)?.ExpectLateAnswers();
        }
    }

    /// <summary>Ends a run early, and gives the optima found since the latest survey their ids.</summary>
    public void Stop(StopReason reason)
    {
        _stopReason = reason;
        _run.Findings.SurveyOutOfTurn(_dealer.Reporter);
    }

    public TrackerResult GetResult()
    {
        BestPoint seen = _dealer.ReadBest();
        (List<Optimum> optima, Optimum? best) = _run.Findings.Read(_dealer.Reporter, seen);
        return new TrackerResult
        {
            Algorithm = Setup.Options.Algorithm.Name,
            Seed = Setup.Seed,
            Evaluations = Evaluations,
            Failures = Failures,
            Observations = Observations,
            Changes = Changes,
            StopReason = IsFinished && _stopReason != StopReason.Failed ? StopReason.Budget : _stopReason,
            Best = best,
            BestMeasured = best is { IsPredicted: true } && Score.IsFeasible(seen.Score) ? seen.ToOptimum() : null,
            Optima = optima,
            ClosestToFeasible = best is null && seen.Score != Score.Failed ? seen.ToOptimum() : null,

            // An optimizer that has evaluated nothing has not taken over yet.
            Restarts = Evaluations > _run.Origin.Evaluations ? _run.Origin.Restarts : Math.Max(0, _run.Origin.Restarts - 1),
        };
    }

    /// <inheritdoc cref="OptimaView.ReadCandidates"/>
    public IReadOnlyList<double[]> GetCandidates() => _run.Findings.ReadCandidates(_dealer.Reporter);

    /// <inheritdoc cref="SequentialDealer.Predict"/>
    public Optimum? Predict(double[] point) => (_dealer as SequentialDealer)?.Predict(point);

    /// <inheritdoc cref="IDealer.WaitingPoint"/>
    public ReadOnlySpan<double> WaitingPoint(long trialId) => _dealer.WaitingPoint(trialId);

    public InputException NotWaiting(long trialId) =>
        new($"Trial {Text.Of(trialId)} has {(trialId >= 1 && trialId <= Asked ? "been told already" : "not been asked for")}.");
}
