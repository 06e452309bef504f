namespace PeakTrack.Algorithms.Mpso;

/// <summary>Eqs. 4 to 6: how likely a seed is to get a local search, and how many moves it gets.</summary>
internal sealed class LocalSearchSchedule(PeakTrack.Mpso options)
{
    private double _steps = options.MaxSteps;

    /// <summary>p_ls and div of the species that last ran a local search.</summary>
    private double _probability = options.MaxProbability, _diversity = double.NaN;

    /// <summary>n_ls, rounded for use.</summary>
    public int Steps => (int)Math.Round(_steps);

    public void Reset() => (_probability, _steps, _diversity) = (options.MaxProbability, options.MaxSteps, double.NaN);

    /// <summary>Eq. 4: favours a species that is more diverse than the last one that ran a local search.</summary>
    public double ProbabilityOf(double diversity)
    {
        if (options.AdaptProbability && diversity > _diversity)
        {
            return Math.Min(options.MaxProbability, _probability / options.Alpha);
        }

        if (options.AdaptProbability && diversity < _diversity)
        {
            return Math.Max(options.MinProbability, _probability * options.Alpha);
        }

        return _probability;
    }

    /// <summary>Makes a species the one that the next are compared with.</summary>
    public void NoteSearch(double diversity) => (_probability, _diversity) = (ProbabilityOf(diversity), diversity);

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
