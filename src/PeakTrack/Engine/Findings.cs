using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>What a run has found: its best point, its optima and its changes, with the events that tell of them.</summary>
internal sealed class Findings
{
    private readonly RunSetup _setup;
    private readonly RunClock _clock;
    private readonly BestPoint _evaluated, _unasked;
    private readonly OptimaView _view;
    private long _nextSurvey;

    public Findings(RunSetup setup, Origin origin, BoxMap map, RunClock clock)
    {
        (_setup, _clock, Changes) = (setup, clock, origin.Changes);
        (_evaluated, _unasked) = (new(setup.Space.Dimension), new(setup.Space.Dimension));
        _view = new OptimaView(map, Score.Sign(setup.Goal), origin, Events);
        if (origin.Best is { } best)
        {
            ConsiderUnasked(new Observation(best.Point, best.Value));
        }
    }

    /// <summary>What has happened and has not been taken yet.</summary>
    public Queue<RunEvent> Events { get; } = [];

    public long Changes { get; private set; }

    /// <inheritdoc cref="OptimaView.Published"/>
    public IEnumerable<Optimum> Published => _view.Published;

    public void ConsiderUnasked(Observation observation) => _unasked.Consider(
        observation.Point as double[] ?? [.. observation.Point], observation.Value, Score.Of(_setup.Goal, observation.ToEvaluation()));

    /// <summary>Takes in a round that has ended.</summary>
    public void Consider(Round round)
    {
        _evaluated.Consider(round, round.FirstCurrent);
        _unasked.YieldTo(round, _setup.Space);
        _view.Standing.Weigh(round, _clock.Evaluations);
    }

    public void OutdateBest()
    {
        _evaluated.Outdate();
        _unasked.Outdate();
    }

    public void SeeAnnouncedChange(Driver driver) => SeeChange(driver, announced: true);

    /// <summary>Of the round that revealed a change, only the last point is known to have come after it.</summary>
    public void SeeDetectedChange(Driver driver, Round round)
    {
        SeeChange(driver, announced: false);
        _evaluated.Consider(round, round.Count - 1);
    }

    public void SurveyIfDue(Driver driver)
    {
        if (_clock.Evaluations >= _nextSurvey || driver.Optimizer.WantsSurvey)
        {
            Survey(driver);
        }
    }

    public void Survey(Driver driver)
    {
        driver.Optimizer.WantsSurvey = false;
        SurveyOutOfTurn(driver);

        // Often at first, for short runs; later rarely enough that comparing all pairs of optima costs little.
        _nextSurvey = _clock.Evaluations + Math.Min(_clock.Evaluations / 20, 1000 + ((long)_view.Count * _view.Count));
    }

    /// <summary>Hands out ids, and leaves the schedule of surveys as it is.</summary>
    public void SurveyOutOfTurn(Driver driver) => _view.Survey(driver, _clock.Evaluations, Changes);

    /// <summary>The findings, with what the unfinished round has been told. It alters nothing.</summary>
    public (List<Optimum> Optima, Optimum? Best, Optimum? ClosestToFeasible) Read(Driver driver, Round round)
    {
        (BestPoint evaluated, BestPoint unasked) = (_evaluated.Copy(), _unasked.Copy());
        evaluated.Consider(round, round.FirstCurrent);
        unasked.YieldTo(round, _setup.Space);
        BestPoint seen = evaluated.Or(unasked);
        (List<Optimum> optima, Optimum? best) = _view.Read(driver, seen);
        return (optima, best, best is null && seen.Score != Score.Failed ? seen.ToOptimum() : null);
    }

    /// <inheritdoc cref="OptimaView.ReadCandidates"/>
    public List<double[]> ReadCandidates(Driver driver) => _view.ReadCandidates(driver);

    private void SeeChange(Driver driver, bool announced)
    {
        Survey(driver);
        OutdateBest();
        _view.Standing.DoubtAll(_clock.Evaluations);
        Events.Enqueue(new ChangeEvent(_clock.Evaluations, ++Changes, announced));
    }
}
