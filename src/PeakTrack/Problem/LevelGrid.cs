namespace PeakTrack.Problem;

/// <summary>Two or more rising numbers with uneven gaps. Beyond the ends, the outer gaps go on.</summary>
internal sealed class LevelGrid(double[] levels) : ValueGrid
{
    public override double Times(double count) => levels[(int)Math.Clamp(count, 0, levels.Length - 1)];

    public override double CountIn(double value)
    {
        int found = Array.BinarySearch(levels, value);
        if (found >= 0)
        {
            return found;
        }

        int below = Math.Clamp(~found - 1, 0, levels.Length - 2);
        return below + ((value - levels[below]) / (levels[below + 1] - levels[below]));
    }

    /// <summary>A level's step is the narrower of the gaps beside it.</summary>
    public override double Miss(double value)
    {
        int nearest = (int)Math.Clamp(Math.Round(CountIn(value)), 0, levels.Length - 1);
        double below = nearest > 0 ? levels[nearest] - levels[nearest - 1] : double.PositiveInfinity;
        double above = nearest < levels.Length - 1 ? levels[nearest + 1] - levels[nearest] : double.PositiveInfinity;
        return Math.Abs(value - levels[nearest]) / Math.Min(below, above);
    }
}
