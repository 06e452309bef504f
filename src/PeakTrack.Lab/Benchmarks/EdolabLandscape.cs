using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>Where a peak is, and the function's value there.</summary>
internal readonly record struct Summit(double[] Centre, double Height)
{
    public static double Highest(Summit[] summits)
    {
        double highest = double.NegativeInfinity;
        foreach (Summit summit in summits)
        {
            highest = double.MaxNative(highest, summit.Height);
        }

        return highest;
    }
}

/// <summary>A landscape whose peaks never hide each other, so that their summits are its optima.</summary>
internal abstract class EdolabLandscape : Landscape
{
    private Summit[] _from = [], _to = [];

    protected EdolabLandscape(EdolabBenchmark options)
        : base(SearchSpace.Cube(options.Dimension, Box.Low, Box.High), options.Period, options.Environments) =>
        (Noise, Drifts) = (options.Noise, options.Drift);

    public static Interval Box { get; } = new(-50, 50);

    public sealed override double OptimumValue => Summit.Highest(Summits);

    protected Summit[] Summits { get; private set; } = [];

    public sealed override void Change()
    {
        (_from, _to) = (_to, Move(_to));
        Show(Drifts ? _from : _to);
    }

    public sealed override void Drift(double progress)
    {
        for (int i = 0; i < Summits.Length; i++)
        {
            (Summit from, Summit to, double[] centre) = (_from[i], _to[i], Summits[i].Centre);
            for (int j = 0; j < centre.Length; j++)
            {
                centre[j] = from.Centre[j] + (progress * (to.Centre[j] - from.Centre[j]));
            }

            Summits[i] = new Summit(centre, from.Height + (progress * (to.Height - from.Height)));
        }
    }

    public sealed override IReadOnlyList<Peak> GetPeaks() =>
        [.. Summits.Select((summit, id) => new Peak(id, [.. summit.Centre], summit.Height))];

    /// <summary>Sets the first environment; for the end of a constructor.</summary>
    protected void Begin(Summit[] summits)
    {
        Show(_from = _to = summits);
        if (Drifts)
        {
            Change();
        }
    }

    /// <summary>Draws the next environment.</summary>
    protected abstract Summit[] Move(Summit[] summits);

    private void Show(Summit[] summits) =>
        Summits = Array.ConvertAll(summits, summit => summit with { Centre = [.. summit.Centre] });
}
