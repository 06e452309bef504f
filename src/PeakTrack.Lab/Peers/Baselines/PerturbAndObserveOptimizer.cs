using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Peers;

/// <summary>Moves the variables in turn, each in a direction of its own, which it reverses when a step gains nothing.</summary>
internal sealed class PerturbAndObserveOptimizer(PerturbAndObserve options, OptimizerContext context) : Optimizer
{
    private readonly Batch _trials = new(context.Dimension);
    private readonly double[] _point = new double[context.Dimension];
    private readonly double[] _steps = [.. context.Coordinates.Select(coordinate => Math.Max(options.Step, coordinate.Step))];
    private double _value = Score.Failed;
    private long _sinceSweep;
    private int _variable, _failures;

    /// <summary>One step back undoes a step into failures. If a step of every variable has failed too, it is lost.</summary>
    private bool IsSweepDue => _failures > _point.Length || (options.SweepAfter > 0 && _sinceSweep >= options.SweepAfter);

    public override IEnumerable<Batch> Start(Batch guesses)
    {
        TakeBest(guesses);
        yield return Sweep(atRandom: false);
        TakeBest(_trials);
    }

    public override IEnumerable<Batch> Search()
    {
        while (true)
        {
            if (IsSweepDue)
            {
                yield return Sweep(atRandom: _value == Score.Failed);
                TakeBest(_trials);
            }
            else
            {
                yield return Perturb();
                Observe(_trials.Value(0));
            }
        }
    }

    public override IEnumerable<Batch> React() => [];

    public override void Report(OptimaReport report) => report.SetBest(_point, _value);

    /// <summary>A Latin hypercube on an even grid that leaves out the bounds.</summary>
    /// <param name="atRandom">Whether to scatter the points instead, so that a narrow valid region is found in time.</param>
    private Batch Sweep(bool atRandom)
    {
        _trials.Clear();
        Span<double> points = _trials.AddMany(options.SweepPoints);
        int[] nodes = [.. Enumerable.Range(1, options.SweepPoints)];
        for (int j = 0; j < _point.Length; j++)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                double share = atRandom ? context.Random.Uniform() : nodes[i] / (nodes.Length + 1.0);
                points[(i * _point.Length) + j] = BoxSize * share;
            }

            context.Random.Shuffle<int>(nodes);
        }

        return _trials;
    }

    private void TakeBest(Batch batch)
    {
        if (Incumbent.Challenge(batch, _point, ref _value))
        {
            _failures = 0;
        }

        _sinceSweep = 0;
    }

    private Batch Perturb()
    {
        if (Geometry.Clamp(_point[_variable] + _steps[_variable]) == _point[_variable])
        {
            _steps[_variable] *= -1;
        }

        _trials.Clear();
        Span<double> next = _trials.Add();
        _point.CopyTo(next);
        next[_variable] = Geometry.Clamp(next[_variable] + _steps[_variable]);
        return _trials;
    }

    private void Observe(double value)
    {
        _steps[_variable] *= value > _value ? 1 : -1;
        _trials.Point(0).CopyTo(_point);
        (_value, _failures) = (value, value == Score.Failed ? _failures + 1 : 0);
        (_variable, _sinceSweep) = ((_variable + 1) % _point.Length, _sinceSweep + 1);
    }
}
