namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Discovery: follows one start rule at a time, draws samples for it, and sends a scout from the most promising.</summary>
internal sealed class Explorer
{
    /// <summary>The most samples for one scout, and in one batch.</summary>
    private const int MostSamples = 500, SamplesPerBatch = 10;

    /// <summary>
    /// The most samples for surprise, for each variable. Small peaks are hit only by many, which pay where scouts are dear;
    /// with models, more scouts pay better.
    /// </summary>
    private const int SurpriseBySamples = 100, SurpriseByModels = 8;

    /// <summary>The samples for a remote start: so many for each variable, and at most; and those of the local rules.</summary>
    private const int RemotePerVariable = 5, MostRemote = 20, Local = 8;

    /// <summary>The batches of samples for an outcrop, at most.</summary>
    private const int MostOutcropBatches = 8;

    /// <summary>
    /// A scout's first radius as a share of its room. Short steps stay on a small hill, but are caught in ripples.
    /// </summary>
    private const double LongSteps = 0.3, ShortSteps = 0.15, OutcropSteps = 0.08;

    /// <summary>Before any optimum is known the room is half of the box, and models seldom predict over a third of that.</summary>
    private const double FirstSteps = 0.12;

    /// <summary>Under noise or drift no model cuts the way down from long steps short, so they begin shorter.</summary>
    private const double UnsteadySteps = 0.18;

    /// <summary>The logarithms of the factors between which short steps vary.</summary>
    private const double Shortest = -1, Longest = 0.5;

    /// <summary>Samples are spoiled once the optima have moved this far.</summary>
    private const double Spoiling = 0.3;

    /// <summary>A value is common if so many of that many latest samples of the whole box have it.</summary>
    private const int CommonCount = 8, SamplesRemembered = 40;

    private readonly Queue<double> _latest = [];
    private readonly Setup _setup;
    private readonly Archive _archive;
    private readonly Dynamics _dynamics;
    private readonly StartSampler _sampler;
    private readonly TrendSeeker _trends;
    private readonly Sweep _sweep;
    private readonly StartPicker _picker;
    private readonly Batch _samples;
    private StartRule _rule = StartRule.Remote;
    private int _wanted, _pending;
    private bool _lowestIsOld = true;
    private double _shiftSinceSampling;

    public Explorer(Setup setup, Archive archive, Dynamics dynamics)
    {
        (_setup, _archive, _dynamics, StartRules) = (setup, archive, dynamics, new StartRuleShares(setup));
        _sampler = new StartSampler(setup, archive, dynamics);
        _trends = new TrendSeeker(setup, archive, _sampler);
        _sweep = new Sweep(setup, archive);
        _picker = new StartPicker(setup.Dimension, setup.Metric, archive.Optima);
        _samples = new Batch(setup.Dimension);

        // The first scout has hardly more samples than show a slope, so that a short run starts to climb.
        _wanted = setup.HasManyVariables ? SamplesPerBatch : 2 * (setup.Dimension + 2);
    }

    public StartRuleShares StartRules { get; }

    /// <summary>The lowest recent sample that was feasible. A plateau no higher than this is a floor, and no optimum.</summary>
    public double Lowest { get; private set; } = Score.Failed;

    /// <summary>How many samples to ask for next.</summary>
    public int Missing => Math.Clamp(_wanted - Taken - _pending, 1, _rule == StartRule.Sweep ? _setup.Dimension : SamplesPerBatch);

    private int Taken => _rule == StartRule.Sweep ? _sweep.Taken : _samples.Count;

    public bool IsCommon(double value) => _latest.Count(sample => sample == value) >= CommonCount;

    /// <summary>A scout that is free for work, or null if samples are needed first.</summary>
    public Searcher? NextScout()
    {
        while (true)
        {
            if (_archive.Scouts.Find(scout => !scout.IsBusy) is { } free)
            {
                return free;
            }

            if (_rule != StartRule.Sweep && _pending == 0 && StartRules.AllowsSweep(_archive.Optima.Count) && _sweep.IsDue)
            {
                _sweep.Begin();
                (_rule, _wanted) = (StartRule.Sweep, _sweep.Samples);
            }

            if (Taken < _wanted)
            {
                return null;
            }

            SendScout();
        }
    }

    public void Propose(Batch batch, int count)
    {
        _pending += count;
        for (int i = 0; i < count; i++)
        {
            if (_rule == StartRule.Sweep)
            {
                _sweep.Draw(batch.Add());
            }
            else
            {
                _sampler.Draw(_rule, batch.Add());
            }
        }
    }

    public void Accept(Batch batch, int first, int count)
    {
        _pending -= count;
        StartRules.Charge(_rule, count);
        for (int i = first; i < first + count; i++)
        {
            if (_rule == StartRule.Sweep)
            {
                _sweep.Accept(batch.Value(i));
            }
            else
            {
                _samples.Add(batch.Point(i), batch.Value(i));
            }

            if (_rule is StartRule.Remote or StartRule.Surprise or StartRule.Outcrop)
            {
                Remember(batch.Value(i));
            }

            if (Score.IsFeasible(batch.Value(i)))
            {
                (Lowest, _lowestIsOld) = (_lowestIsOld ? batch.Value(i) : Math.Min(Lowest, batch.Value(i)), false);
            }
        }
    }

    /// <summary>
    /// Uses up the samples before changes spoil them; otherwise frequent changes would stop all discovery. The small steps of
    /// a drift spoil them only when they have added up.
    /// </summary>
    public void EndEnvironment()
    {
        (_pending, _lowestIsOld) = (0, true);
        if (_rule == StartRule.Sweep)
        {
            TakeNextRule();
        }

        _shiftSinceSampling = _samples.Count == 0 ? 0 : _shiftSinceSampling + _dynamics.Shift;
        if (_shiftSinceSampling < Spoiling && _samples.Count > 0)
        {
            return;
        }

        if (_samples.Count >= 2 * _setup.Dimension && _archive.Scouts.Count == 0)
        {
            SendScout();
        }

        _samples.Clear();
        _shiftSinceSampling = 0;
    }

    private void Remember(double value)
    {
        _latest.Enqueue(value);
        if (_latest.Count > SamplesRemembered)
        {
            _latest.Dequeue();
        }
    }

    private void SendScout()
    {
        bool isTrend = _rule == StartRule.Trend;
        if (_rule == StartRule.Sweep)
        {
            _sweep.Conclude();
        }
        else if (!(isTrend && _trends.TrySend())
            && _picker.Pick(isTrend ? StartRule.Remote : _rule, _samples, out double room) is var start and >= 0)
        {
            _archive.Launch(_rule, _samples.Point(start), StepShare() * room, isTrend ? TrendSeeker.FirstBreadth : 1);
        }

        TakeNextRule();
    }

    private void TakeNextRule()
    {
        _samples.Clear();
        _sampler.Begin();
        (_rule, _shiftSinceSampling) = (StartRules.Next(_archive.Optima.Count), 0);
        _wanted = SamplesFor(_rule);
    }

    private double StepShare()
    {
        if (_archive.Optima.Count == 0 && _setup.IsSteady)
        {
            return FirstSteps;
        }

        if (_rule is StartRule.Remote or StartRule.Trend || _archive.Best() is { HasRipples: true })
        {
            return _setup.IsSteady ? LongSteps : UnsteadySteps;
        }

        return (_rule == StartRule.Outcrop ? OutcropSteps : ShortSteps) * Elementary.Exp(_setup.Random.Uniform(Shortest, Longest));
    }

    /// <summary>The rules that need many samples get them only as the scouts stop finding anything.</summary>
    private int SamplesFor(StartRule rule)
    {
        long effort = 2 + StartRules.Fruitless;
        int most = _setup.CanModel && !_setup.Reliability.IsLow ? SurpriseByModels : SurpriseBySamples;
        return rule switch
        {
            StartRule.Surprise => (int)Math.Min(MostSamples, _setup.Dimension * Math.Min(most, 2 * effort)),
            StartRule.Remote => Math.Min(MostRemote, RemotePerVariable * _setup.Dimension),
            StartRule.Outcrop => SamplesPerBatch * (int)Math.Min(MostOutcropBatches, effort),
            _ => Local,
        };
    }
}
