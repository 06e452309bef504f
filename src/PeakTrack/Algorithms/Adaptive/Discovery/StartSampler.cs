namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Draws the samples of each start rule.</summary>
internal sealed class StartSampler(Setup setup, Archive archive, Dynamics dynamics)
{
    private const double GoldenStep = 0.6180339887498949;

    /// <summary>One sample in so many for surprise goes to where an optimum was lost, up to that many shifts away.</summary>
    private const int SamplesPerMemory = 10, MemoryShifts = 3;

    /// <summary>
    /// The logarithm of a neighbour's distance, as a share of the known ones': mostly about as far, but once in a few times
    /// much closer.
    /// </summary>
    private const double Closest = -5.5, Close = -1.5, Farthest = 0.5;
    private const int TimesPerClose = 4;

    /// <summary>A cross takes one coordinate in so many from its second parent.</summary>
    private const int CoordinatesPerSwap = 3;

    /// <summary>A tournament among the optima has one more round for each so many.</summary>
    private const int OptimaPerRound = 40;

    /// <summary>One scout in so many starts at a good optimum with another name in one choice. No climb leads there.</summary>
    private const int ScoutsPerRenaming = 3;

    private readonly RandomSource _random = setup.Random;
    private double _reach, _phase = setup.Random.Uniform();
    private bool _renames;

    /// <summary>In many variables the middle of the box is nearer to almost any optimum than a random point is.</summary>
    private bool _isMiddleDue = setup.HasManyVariables;

    /// <summary>Begins the samples for another scout.</summary>
    public void Begin()
    {
        _reach = Elementary.Exp(
            _random.Index(TimesPerClose) == 0 ? _random.Uniform(Closest, Close) : _random.Uniform(Close, Farthest));
        _renames = setup.Metric.Choices.Length > 0 && _random.Index(ScoutsPerRenaming) == 0;
    }

    public void Draw(StartRule rule, Span<double> point)
    {
        List<Track> lost = archive.Tracks.Lost;
        if (_isMiddleDue)
        {
            _isMiddleDue = false;
            point.Fill(Optimizer.BoxSize / 2);
        }
        else if (_renames && archive.Optima.Count > 0)
        {
            PickGood().Point.CopyTo(point);
            point[setup.Metric.Choices[_random.Index(setup.Metric.Choices.Length)]] = _random.Uniform(0, Optimizer.BoxSize);
        }
        else if (rule == StartRule.Cross && archive.Optima.Count > 0)
        {
            Cross(PickGood().Point, PickGood().Point, point);
        }
        else if (rule == StartRule.Neighbour && archive.Optima.Count > 0 && PickGood() is var optimum)
        {
            Scatter(optimum.Point, _reach * Math.Min(optimum.Room, Optimizer.BoxSize / 2), point);
        }
        else if (rule == StartRule.Surprise && lost.Count > 0 && setup.Uses(Mechanism.Memory) && _random.Index(SamplesPerMemory) == 0)
        {
            Scatter(lost[_random.Index(lost.Count)].Anchor, _random.Uniform(0, MemoryShifts) * Math.Max(1, dynamics.Shift), point);
        }
        else
        {
            _random.FillUniform(point, 0, Optimizer.BoxSize);

            // Steps of the golden ratio leave no wide gaps, which matters most where there is only this coordinate.
            _phase += _phase < 1 - GoldenStep ? GoldenStep : GoldenStep - 1;
            point[0] = Optimizer.BoxSize * _phase;
        }
    }

    public void Scatter(double[] centre, double radius, Span<double> point)
    {
        double deviation = radius / Math.Sqrt(point.Length);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = setup.Metric.IsChoice(j) ? centre[j] : setup.Fold.IntoBox(j, centre[j] + (deviation * _random.Normal()));
        }
    }

    private Searcher PickGood()
    {
        List<Searcher> optima = archive.Optima;
        Searcher pick = optima[_random.Index(optima.Count)];
        for (int round = 0; round <= optima.Count / OptimaPerRound; round++)
        {
            Searcher other = optima[_random.Index(optima.Count)];
            pick = other.Value > pick.Value ? other : pick;
        }

        return pick;
    }

    private void Cross(double[] first, double[] second, Span<double> point)
    {
        int certain = _random.Index(point.Length);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = j == certain || _random.Index(CoordinatesPerSwap) == 0 ? second[j] : first[j];
        }
    }
}
