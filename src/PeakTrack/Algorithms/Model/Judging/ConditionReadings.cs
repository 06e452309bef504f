namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Makes readings of the conditions fit for use. In place of one that is missing or wild, the latest sound one holds.
/// </summary>
/// <param name="axes">The conditions, whose usual ranges span the box.</param>
internal sealed class ConditionReadings(Axes axes)
{
    // In percent of the usual range. So far beyond it, and beyond all that was met, a reading counts only if it comes twice.
    // That far beyond it, a reading is a stand-in for none.
    private const double Doubtful = 25;
    private const double Impossible = 300;

    /// <summary>A reading this far from all that was met is new ground.</summary>
    private const double Novel = 10;

    /// <summary>After so many readings without a condition, the run does as well as it can without.</summary>
    private const int MostMissed = 3;

    private readonly double[] _latest = [.. Enumerable.Range(0, axes.Count).Select(j => axes.Snap(j, Geometry.BoxSize / 2))];
    private readonly double[] _told = Filled(axes.Count, double.NaN), _missed = new double[axes.Count];
    private readonly double[] _lowest = Filled(axes.Count, double.PositiveInfinity);
    private readonly double[] _highest = Filled(axes.Count, double.NegativeInfinity);

    public double[] Clean(IReadOnlyList<double> told) => [.. _latest.Select((latest, j) => IsSound(j, told) ? told[j] : latest)];

    /// <summary>Whether a condition has just gone missing, or reads what it never has.</summary>
    public bool AreUnfamiliar(IReadOnlyList<double> told) => Enumerable.Range(0, axes.Count).Any(j =>
        IsSound(j, told) ? told[j] < _lowest[j] - Novel || told[j] > _highest[j] + Novel : _missed[j] < MostMissed);

    /// <summary>Takes a measurement's conditions, and gives them cleaned.</summary>
    public double[] Take(double[] told)
    {
        double[] clean = Clean(told);
        for (int j = 0; j < axes.Count; j++)
        {
            if (IsSound(j, told))
            {
                (_latest[j], _lowest[j], _highest[j]) = (told[j], Math.Min(_lowest[j], told[j]), Math.Max(_highest[j], told[j]));
            }

            _missed[j] = IsSound(j, told) ? 0 : _missed[j] + 1;
            _told[j] = j < told.Length ? told[j] : double.NaN;
        }

        return clean;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        foreach (double[] values in new[] { _latest, _told, _missed, _lowest, _highest })
        {
            checkpoint.Keep(values);
        }
    }

    private static double[] Filled(int count, double value) => [.. Enumerable.Repeat(value, count)];

    private bool IsSound(int j, IReadOnlyList<double> told)
    {
        double value = j < told.Count ? told[j] : double.NaN;
        bool isPlausible =
            value >= Math.Min(_lowest[j], 0) - Doubtful && value <= Math.Max(_highest[j], Geometry.BoxSize) + Doubtful;
        bool isFirst = _lowest[j] > _highest[j];
        return value is > -Impossible and < Geometry.BoxSize + Impossible
            && (isPlausible || isFirst || Math.Abs(value - _told[j]) < Doubtful);
    }
}
