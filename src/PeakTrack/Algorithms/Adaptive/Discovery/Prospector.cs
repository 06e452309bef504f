namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Discovery: follows one lead at a time, draws samples for it, and sends a scout from the most promising.</summary>
internal sealed class Prospector(Setup setup, Archive archive, Dynamics dynamics)
{
    private const double GoldenStep = 0.6180339887498949;
    private const int MostSamples = 500;
    private readonly int _dimension = setup.Dimension;
    private readonly RandomSource _random = setup.Random;
    private readonly Batch _samples = new(setup.Dimension, capacity: MostSamples + 10);
    private readonly StartPicker _picker = new(setup.Dimension, archive.Optima);
    private Lead _lead = Lead.Remote;
    private int _wanted = Math.Min(4 + (2 * setup.Dimension), MostSamples), _pending;
    private bool _lowestIsOld = true;
    private double _reach, _shiftSinceSampling, _phase = setup.Random.Uniform();

    public Leads Leads { get; } = new(setup);

    /// <summary>The lowest recent sample that was feasible. A plateau no higher than this is a floor, and no optimum.</summary>
    public double Lowest { get; private set; } = Score.Failed;

    /// <summary>How many samples to ask for next.</summary>
    public int Missing => Math.Clamp(_wanted - _samples.Count - _pending, 1, 10);

    /// <summary>A scout that is free for work, or null if samples are needed first.</summary>
    public Searcher? NextScout()
    {
        while (true)
        {
            foreach (Searcher scout in archive.Scouts)
            {
                if (!scout.IsBusy)
                {
                    return scout;
                }
            }

            if (_samples.Count < _wanted)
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
            Span<double> point = batch.Add();
            if (_lead == Lead.Cross && archive.Optima.Count > 0)
            {
                Cross(PickGood().Point, PickGood().Point, point);
            }
            else if (_lead == Lead.Neighbour && archive.Optima.Count > 0 && PickGood() is var optimum)
            {
                Scatter(optimum.Point, _reach * Math.Min(optimum.Room, Optimizer.BoxSize / 2), point);
            }
            else if (_lead == Lead.Surprise && archive.Lost.Count > 0 && setup.Uses(Mechanism.Memory) && _random.Index(10) == 0)
            {
                Scatter(archive.Lost[_random.Index(archive.Lost.Count)], _random.Uniform(0, 3) * Math.Max(1, dynamics.Shift), point);
            }
            else
            {
                _random.FillUniform(point, 0, Optimizer.BoxSize);

                // Steps of the golden ratio leave no wide gaps, which matters most where there is only this coordinate.
                _phase += _phase < 1 - GoldenStep ? GoldenStep : GoldenStep - 1;
                point[0] = Optimizer.BoxSize * _phase;
            }
        }
    }

    public void Accept(Batch batch, int first, int count)
    {
        _pending -= count;
        Leads.Charge(_lead, count);
        for (int i = first; i < first + count; i++)
        {
            _samples.Add(batch.Point(i), batch.Value(i));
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
        _shiftSinceSampling = _samples.Count == 0 ? 0 : _shiftSinceSampling + dynamics.Shift;
        if (_shiftSinceSampling < 0.3 && _samples.Count > 0)
        {
            return;
        }

        if (_samples.Count >= 2 * _dimension && archive.Scouts.Count == 0)
        {
            SendScout();
        }

        _samples.Clear();
        _shiftSinceSampling = 0;
    }

    private void SendScout()
    {
        if (_picker.Pick(_lead, _samples, out double room) is var start and >= 0)
        {
            // Short steps stay on a small hill, but would be caught in ripples.
            bool stride = _lead == Lead.Remote || archive.Best() is { HasRipples: true };
            double share = stride ? 0.3 : (_lead == Lead.Outcrop ? 0.08 : 0.15) * Elementary.Exp(_random.Uniform(-1, 0.5));
            archive.Launch(_lead, _samples.Point(start), _samples.Value(start), share * room);
        }

        _samples.Clear();
        (_lead, _shiftSinceSampling) = (Leads.Next(archive.Optima.Count), 0);

        // Neighbours are mostly looked for about as far away as the known ones, but now and then much closer.
        _reach = Elementary.Exp(_random.Index(4) == 0 ? _random.Uniform(-5.5, -1.5) : _random.Uniform(-1.5, 0.5));
        _wanted = _lead switch
        {
            // Small peaks are hit only by many samples, which pay once the large ones are known.
            Lead.Surprise => (int)Math.Min(Math.Min(100 * _dimension, MostSamples), 2.0 * _dimension * (2.0 + Leads.Fruitless)),
            Lead.Remote => Math.Min(20, 5 * _dimension),
            Lead.Outcrop => 10 * (int)Math.Min(8, 2 + Leads.Fruitless),
            _ => 8,
        };
    }

    /// <summary>A tournament, larger in a larger archive.</summary>
    private Searcher PickGood()
    {
        List<Searcher> optima = archive.Optima;
        Searcher pick = optima[_random.Index(optima.Count)];
        for (int round = 0; round <= optima.Count / 40; round++)
        {
            Searcher other = optima[_random.Index(optima.Count)];
            pick = other.Value > pick.Value ? other : pick;
        }

        return pick;
    }

    private void Cross(double[] first, double[] second, Span<double> point)
    {
        int certain = _random.Index(_dimension);
        for (int j = 0; j < _dimension; j++)
        {
            point[j] = j == certain || _random.Index(3) == 0 ? second[j] : first[j];
        }
    }

    private void Scatter(double[] centre, double radius, Span<double> point)
    {
        double deviation = radius / Math.Sqrt(_dimension);
        for (int j = 0; j < _dimension; j++)
        {
            point[j] = Fold.IntoBox(centre[j] + (deviation * _random.Normal()));
        }
    }
}
