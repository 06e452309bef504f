using PeakTrack.Engine;

namespace PeakTrack.Lab.Reports;

/// <summary>
/// The conditions for which a schedule has rows. Each condition gets round levels over its usual range and what was met beyond
/// it. The rows are all their combinations where those are few, and otherwise a spread of those that were met.
/// </summary>
internal sealed class ScheduleGrid(IReadOnlyList<Variable> conditions, double[][] met)
{
    private const int MostCombinations = 250, MostOfThoseMet = 100;

    /// <summary>About so many steps lie between the ends of a range. A circle has twice as many.</summary>
    private int Steps => conditions.Count(condition => condition.Kind != VariableKind.Choice) switch
    {
        <= 1 => 12,
        2 => 6,
        _ => 4,
    };

    public IEnumerable<double[]> Rows()
    {
        double[][] levels = [.. conditions.Select((condition, j) => Levels(condition, met.Select(reading => reading[j])))];
        IEnumerable<int[]> cells = levels.Aggregate(1.0, (count, each) => count * each.Length) <= MostCombinations
            ? levels.Aggregate((IEnumerable<int[]>)[[]], (rows, each) => rows.SelectMany(row => each.Select((_, k) => (int[])[.. row, k])))
            : Spread([.. met.Select(reading => NearestCell(reading, levels)).OfType<int[]>()]);
        return cells.Order(Comparer<int[]>.Create((a, b) => a.SequenceCompareTo(b)))
            .Select(cell => cell.Select((k, j) => levels[j][k]).ToArray());
    }

    /// <summary>The latest cell, and then always the one that is farthest from those taken.</summary>
    private static List<int[]> Spread(int[][] cells)
    {
        List<int[]> taken = [];
        int[] distances = [.. cells.Select(_ => int.MaxValue)];
        while (taken.Count < MostOfThoseMet && distances.DefaultIfEmpty().Max() is > 0 and var farthest)
        {
            int[] next = cells[Array.LastIndexOf(distances, farthest)];
            taken.Add(next);
            for (int i = 0; i < cells.Length; i++)
            {
                distances[i] = Math.Min(distances[i], cells[i].Zip(next, (a, b) => Math.Abs(a - b)).Sum());
            }
        }

        return taken;
    }

    /// <summary>The ends of the usual range, widened to the readings that are not wild. All are in the box.</summary>
    private static (double Low, double High) Extent(double[] sorted)
    {
        double low = sorted.Skip(sorted.Length / 4).Take(1).Append(0).Min();
        double high = sorted.SkipLast(sorted.Length / 4).TakeLast(1).Append(Geometry.BoxSize).Max();
        double[] sound = [low, high, .. sorted.Where(x => Math.Abs(x - ((low + high) / 2)) <= high - low)];
        return (sound.Min(), sound.Max());
    }

    private static double[] RoundNumbers(double low, double high, int steps)
    {
        double rough = (high - low) / steps, decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double[] mantissas = [1, 2, 2.5, 5, 10];
        Multiples multiples = new(Text.Round(decade * mantissas.MinBy(m => Math.Abs(Math.Log(m * decade / rough))), 2));
        double first = Math.Round(multiples.CountIn(low)), last = Math.Round(multiples.CountIn(high));
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(k => multiples.Times(first + k)).Distinct()];
    }

    private double[] Levels(Variable condition, IEnumerable<double> readings)
    {
        if (condition.Kind is VariableKind.Choice or VariableKind.Angle)
        {
            int count = condition.Wraps ? 2 * Steps : condition.Choices.Count;
            double step = condition.Wraps ? (condition.High - condition.Low) / count : 1;
            return [.. Enumerable.Range(0, count).Select(k => Text.Round(condition.Low + (k * step), 12))];
        }

        double InUnits(double coordinate) => condition.Kind == VariableKind.Log
            ? condition.Low * Math.Pow(condition.High / condition.Low, coordinate / Geometry.BoxSize)
            : double.Lerp(condition.Low, condition.High, coordinate / Geometry.BoxSize);

        (double from, double to) = Extent([.. readings.Select(x => BoxMap.OfCondition(condition, x)).Where(double.IsFinite).Order()]);
        return condition.Kind == VariableKind.Log
            ? [.. Enumerable.Range(0, Steps + 1).Select(k => Text.Round(InUnits(double.Lerp(from, to, (double)k / Steps)), 3)).Distinct()]
            : RoundNumbers(InUnits(from), InUnits(to), Steps);
    }

    /// <summary>Null if a reading is missing.</summary>
    private int[]? NearestCell(double[] reading, double[][] levels) =>
        conditions.Zip(reading, BoxMap.OfCondition).Any(double.IsNaN)
            ? null
            : [.. levels.Select((each, j) => each.Index().MinBy(level => Math.Abs(conditions[j].Gap(level.Item, reading[j]))).Index)];
}
