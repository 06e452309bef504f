using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Algorithms.Mpso;

/// <summary>One particle's local search: the moves of NCLS (Fig. 3) and RWDE (Fig. 4).</summary>
internal sealed class LocalWalk(PeakTrack.Mpso options, Swarm swarm, RandomSource random)
{
    private readonly double[] _velocity = new double[swarm.Dimension];
    private readonly double[] _blurredBest = new double[swarm.Dimension];
    private int _particle;
    private double _stepLength;

    public bool UsesRwde { get; private set; }

    public void Begin(int particle)
    {
        _particle = particle;
        UsesRwde = options.Operator == LocalSearchOperator.Adaptive
            ? Geometry.AreCloser(swarm.Position(particle), swarm.Best(particle), options.SwitchRadius)
            : options.Operator == LocalSearchOperator.Rwde;
        if (UsesRwde)
        {
            _stepLength = options.RwdeStep;
        }
        else
        {
            random.FillUniform(_velocity, -options.NclsSpeed, options.NclsSpeed);
            BlurBest();
        }
    }

    public void Propose(Span<double> trial)
    {
        ReadOnlySpan<double> x = swarm.Position(_particle);
        if (UsesRwde)
        {
            random.FillDirection(trial);
        }

        for (int j = 0; j < x.Length; j++)
        {
            double move = UsesRwde
                ? _stepLength * trial[j]
                : (options.Inertia * _velocity[j]) + (options.Cognitive * random.Uniform() * (_blurredBest[j] - x[j]));
            trial[j] = Geometry.Clamp(x[j] + move);
        }
    }

    /// <summary>Takes the trial if it beats the position, and returns whether it did.</summary>
    public bool Accept(ReadOnlySpan<double> trial, double value)
    {
        if (value <= swarm.Values[_particle])
        {
            _stepLength /= 2;
            return false;
        }

        trial.CopyTo(swarm.Position(_particle));
        if (swarm.Accept(_particle, value) && !UsesRwde)
        {
            BlurBest();
        }

        return true;
    }

    private void BlurBest()
    {
        ReadOnlySpan<double> best = swarm.Best(_particle);
        for (int j = 0; j < best.Length; j++)
        {
            _blurredBest[j] = best[j] + (options.NclsSigma * random.Normal());
        }
    }
}
