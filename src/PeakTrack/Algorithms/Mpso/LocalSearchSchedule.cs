namespace PeakTrack.Algorithms.Mpso;

/// <summary>Eqs. 4 to 6: how likely a seed is to get a local search, and how many moves it gets.</summary>
internal sealed class LocalSearchSchedule(PeakTrack.Mpso options)
{
    private double _steps = options.MaxSteps;
    private double _previousDiversity = double.NaN;

    /// <summary>p_ls.</summary>
    public double Probability { get; private set; } = options.MaxProbability;

    /// <summary>n_ls, rounded for use.</summary>
    public int Steps => (int)Math.Round(_steps);

    public void Reset() => (Probability, _steps, _previousDiversity) = (options.MaxProbability, options.MaxSteps, double.NaN);

    /// <summary>Eq. 4: favours a species that is more diverse than the one considered before it.</summary>
    public void Consider(double diversity)
    {
        if (options.AdaptProbability && diversity > _previousDiversity)
        {
            Probability = Math.Min(options.MaxProbability, Probability / options.Alpha);
        }
        else if (options.AdaptProbability && diversity < _previousDiversity)
        {
            Probability = Math.Max(options.MinProbability, Probability * options.Alpha);
        }

        _previousDiversity = diversity;
    }

    /// <summary>Eqs. 5 and 6: more moves after an iteration in which enough of them succeeded.</summary>
    public void Review(int validMoves, int totalMoves)
    {
        if (options.AdaptSteps && totalMoves > 0)
        {
            double rate = (double)validMoves / totalMoves;
            double factor = rate < options.Delta ? options.Beta : rate > options.Delta ? 1 / options.Beta : 1;
            _steps = Math.Clamp(factor * _steps, options.MinSteps, options.MaxSteps);
        }
    }
}
