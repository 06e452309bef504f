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
        _setup.Space.Tidy(observation.Point), observation.Value, Score.Of(_setup.Goal, observation.ToEvaluation()));

    /// <summary>Takes in a round that has ended.</summary>
    public void Consider(Round round)
    {
        _evaluated.Consider(round, round.FirstCurrent);
        _unasked.YieldTo(round, _setup.Space);
        _view.Standing.Weigh(round, _clock.Evaluations);
    }

    /// <summary>Takes in a single evaluation.</summary>
    public void Consider(Measurement measured)
    {
        _evaluated.Consider(measured.Point, measured.Value, measured.Score);
        _unasked.YieldTo(measured.Point, measured.Score, _setup.Space);
        _view.Standing.Weigh(measured, _clock.Evaluations);
    }

    public void OutdateBest()
    {
        _evaluated.Outdate();
        _unasked.Outdate();
    }

    /// <summary>Of the round that revealed a change, only the last point is known to have come after it.</summary>
    public void SeeDetectedChange(IReporter reporter, Round round)
    {
        SeeChange(reporter, announced: false);
        _evaluated.Consider(round, round.Count - 1);
    }

    public void SurveyIfDue(IReporter reporter)
    {
        if (_clock.Evaluations >= _nextSurvey || reporter.Optimizer.WantsSurvey)
        {
            Survey(reporter);
        }
    }

    public void Survey(IReporter reporter)
    {
        reporter.Optimizer.WantsSurvey = false;
        SurveyOutOfTurn(reporter);

        // Often at first, for short runs; later rarely enough that comparing all pairs of optima costs little.
        _nextSurvey = _clock.Evaluations + Math.Min(_clock.Evaluations / 20, 1000 + ((long)_view.Count * _view.Count));
    }

    /// <summary>Hands out ids, and leaves the schedule of surveys as it is.</summary>
    public void SurveyOutOfTurn(IReporter reporter) => _view.Survey(reporter, _clock.Evaluations, Changes);

    /// <summary>The best measurement, with what an unfinished round has been told. It alters nothing.</summary>
    public BestPoint CopyBest(Round? round = null)
    {
        (BestPoint evaluated, BestPoint unasked) = (_evaluated.Copy(), _unasked.Copy());
        if (round is not null)
        {
            evaluated.Consider(round, round.FirstCurrent);
            unasked.YieldTo(round, _setup.Space);
        }

        return evaluated.Or(unasked);
    }

    /// <inheritdoc cref="OptimaView.Read"/>
    public (List<Optimum> Optima, Optimum? Best) Read(IReporter reporter, BestPoint seen) => _view.Read(reporter, seen);

    /// <inheritdoc cref="OptimaView.ReadCandidates"/>
    public List<double[]> ReadCandidates(IReporter reporter) => _view.ReadCandidates(reporter);

    public void SeeChange(IReporter reporter, bool announced)
    {
        Survey(reporter);
        OutdateBest();
        _view.Standing.DoubtAll(_clock.Evaluations);
        Events.Enqueue(new ChangeEvent(_clock.Evaluations, ++Changes, announced));
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Changes);
        writer.Write(_nextSurvey);
        _evaluated.Save(writer);
        _unasked.Save(writer);
        _view.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        (Changes, _nextSurvey) = (reader.ReadInt64(), reader.ReadInt64());
        _evaluated.Load(reader);
        _unasked.Load(reader);
        _view.Load(reader);
    }
}
