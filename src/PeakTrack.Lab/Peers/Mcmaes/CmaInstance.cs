using PeakTrack.Algorithms;
using PeakTrack.Algorithms.Swarms;

namespace PeakTrack.Lab.Peers;

/// <summary>One CMA-ES. To exclusion and the estimate of the shift, it is a swarm whose only particle is its mean.</summary>
internal sealed class CmaInstance(int samples, CmaRates rates, int dimension, RandomSource random)
    : TrackingSwarm(1, dimension, random)
{
    private const double FreshSigma = Optimizer.BoxSize / 3;

    private readonly Swarm _samples = new(samples, dimension, random);
    private readonly Group _ranking = Group.OfFirst(samples);

    public CmaDistribution Distribution { get; } = new(rates, dimension);

    /// <summary>Whether it has evaluated a generation since it was fresh.</summary>
    public bool HasSampled { get; private set; }

    public bool HasGathered => HasSampled && Settling.HasGathered(_samples, _ranking.Span, Best, BestValue);

    public override void Restart()
    {
        base.Restart();
        Distribution.Reset(FreshSigma);
        HasSampled = false;
    }

    /// <summary>Fills the batch with a generation.</summary>
    public Batch Sample(Batch batch)
    {
        foreach (int i in _ranking)
        {
            Distribution.Draw(_samples.Position(i), Best, Random);
        }

        return _samples.Positions(_ranking.Span, batch);
    }

    /// <summary>Takes the generation's values, and fills the same batch with the new mean.</summary>
    public Batch Learn(Batch batch)
    {
        _samples.ForgetBests();
        _samples.Accept(_ranking.Span, batch);
        _samples.SortBestFirst(_ranking.Span);
        HasSampled = true;
        if (BestValue == Score.Failed && _samples.BestValues[_ranking[0]] == Score.Failed)
        {
            Restart();
        }
        else
        {
            Particles.Best(0).CopyTo(Particles.Position(0));
            Distribution.Update(Particles.Position(0), Parents(batch));
        }

        return Particles.Positions(batch);
    }

    /// <summary>Whether no two of the latest samples are farther apart than this.</summary>
    public bool IsWithin(double diameter)
    {
        for (int a = 0; a < samples; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (Geometry.Distance(_samples.Best(a), _samples.Best(b)) > diameter)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A failed sample would lead the mean astray, so the best one stands in for it, or else the mean.</summary>
    private Batch Parents(Batch batch)
    {
        ReadOnlySpan<double> standIn = _samples.BestValues[_ranking[0]] == Score.Failed ? Best : _samples.Best(_ranking[0]);
        batch.Clear();
        foreach (int i in _ranking.Span[..rates.Weights.Length])
        {
            batch.Add(_samples.BestValues[i] == Score.Failed ? standIn : _samples.Best(i));
        }

        return batch;
    }
}
