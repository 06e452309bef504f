namespace PeakTrack.Lab;

/// <summary>A true optimum of a landscape.</summary>
/// <param name="Id">Stays with the peak while it moves.</param>
/// <param name="Point">Where it is.</param>
/// <param name="Value">Its height.</param>
/// <param name="IsVisible">False while a higher peak covers it, so that it is no optimum of the function.</param>
public sealed record Peak(int Id, IReadOnlyList<double> Point, double Value, bool IsVisible = true);

/// <summary>A function to maximize that changes after every <see cref="Period"/> evaluations, and knows its own optima.</summary>
/// <param name="space">The variables.</param>
/// <param name="period">The evaluations in each environment.</param>
/// <param name="environments">The number of environments; 1 for a static problem.</param>
public abstract class Landscape(SearchSpace space, int period, int environments)
{
    /// <summary>The variables.</summary>
    public SearchSpace Space { get; } = space;

    /// <summary>The evaluations in each environment.</summary>
    public int Period { get; } = period;

    /// <summary>The number of environments.</summary>
    public int Environments { get; } = environments;

    /// <summary>The standard deviation of the normal noise that a run adds to the values it tells the algorithm.</summary>
    public double Noise { get; protected init; }

    /// <summary>Whether the function changes at every evaluation, through <see cref="Drift"/>.</summary>
    public bool Drifts { get; protected init; }

    /// <summary>The highest value of the present environment.</summary>
    public abstract double OptimumValue { get; }

    /// <summary>The setting at which a machine stands when the run begins, which is the run's guess.</summary>
    internal virtual double[]? Start => null;

    /// <summary>The step limit of a live run, in percent of each range.</summary>
    internal virtual double? MaxStep => null;

    /// <summary>The seconds from the run's beginning to the present environment, if the landscape has a clock.</summary>
    internal virtual double? Time => null;

    /// <summary>The function's value in the present environment, without noise. Evaluating does not alter it.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> point);

    /// <summary>Moves on to the next environment.</summary>
    public abstract void Change();

    /// <summary>Moves a landscape that <see cref="Drifts"/> to a share, from 0 to 1, of its way through the environment.</summary>
    public virtual void Drift(double progress)
    {
    }

    /// <summary>The true optima of the present environment.</summary>
    public abstract IReadOnlyList<Peak> GetPeaks();

    /// <summary>The evaluations in an environment, which is counted from 0. Under jitter they vary about the period.</summary>
    internal virtual int LengthOf(int environment) => Period;
}
