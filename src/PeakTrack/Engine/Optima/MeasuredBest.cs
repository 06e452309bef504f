using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>
/// The best measurement that still holds, to be shown beside a predicted best. It is one of the latest readings, or the best of
/// the older ones. How far a reading may be off is learned from how far the model's predictions were.
/// </summary>
internal sealed class MeasuredBest(BoxMap map, RunConditions conditions, Goal goal, bool live)
{
    /// <summary>A live machine always drifts, so none of its older readings is shown.</summary>
    private const int Recent = 50;

    /// <summary>Readings this close in the box, in percent of the range, are of one setting.</summary>
    private const double SameSetting = 0.5;

    /// <summary>Conditions this close, in percent of each range, are the same.</summary>
    private const double SameConditions = 1;

    /// <summary>In median surprises: about five standard deviations, which the luckiest of many readings stays within.</summary>
    private const double Tolerance = 7.5;

    private readonly List<Entry> _recent = [];
    private Entry? _older;

    /// <param name="reading">The reading, with its time as it was told.</param>
    /// <param name="expected">What the model expected of it; NaN if nothing.</param>
    /// <param name="time">Its time on the run's clock.</param>
    public void Add(in Reading reading, double expected, double time)
    {
        Entry entry = new(reading.Copy(), Math.Abs(reading.Value - expected), conditions.ToBox(reading.Context, time));
        _recent.Add(entry);
        if (_older is not null && IsSameSetting(_older, entry) && Contradicts(entry, _older, Margin()))
        {
            _older = null;
        }

        if (_recent.Count > Recent)
        {
            Entry oldest = _recent[0];
            if (!live && oldest.Reading.IsFeasible && (_older is null || ScoreOf(oldest) > ScoreOf(_older))
                && Stands(0, Margin()))
            {
                _older = oldest;
            }

            _recent.RemoveAt(0);
        }
    }

    public void Clear()
    {
        _recent.Clear();
        _older = null;
    }

    /// <param name="predict">What the model expects at a point now.</param>
    /// <param name="under">The conditions, in the box.</param>
    public Optimum? Read(Func<double[], Optimum?> predict, double[] under)
    {
        double margin = Margin();
        bool HasDrifted(Entry entry) =>
            predict(entry.Reading.Point) is { } now && Score.Sign(goal) * (entry.Reading.Value - now.Value) > margin;

        bool Applies(Entry entry) => entry.Reading.IsFeasible && conditions.AreAlike(entry.Conditions, under, SameConditions);

        Entry? best = _recent.Index().Where(recent => Applies(recent.Item))
            .OrderByDescending(recent => ScoreOf(recent.Item))
            .FirstOrDefault(recent => Stands(recent.Index, margin) && !(live && HasDrifted(recent.Item))).Item;
        if (_older is not null && Applies(_older) && (best is null || ScoreOf(_older) >= ScoreOf(best)) && !HasDrifted(_older))
        {
            best = _older;
        }

        return best is { Reading: var reading } ? Dated(reading) : null;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        Entry Keep(Entry? entry) => new(
            (entry?.Reading ?? default).Transfer(checkpoint), checkpoint.Keep(entry?.Surprise ?? 0),
            checkpoint.Keep(entry?.Conditions ?? []));

        checkpoint.Keep(_recent, Keep);
        _older = checkpoint.Keep(_older is not null) ? Keep(_older) : null;
    }

    private static Optimum Dated(Reading reading) => new(null, [.. reading.Point], reading.Value)
    {
        Evaluation = reading.Trial > 0 ? reading.Trial : null,
        Time = reading.Time,
    };

    private double ScoreOf(Entry entry) => entry.Reading.ScoreFor(goal);

    private double Margin()
    {
        double[] surprises = [.. _recent.Select(entry => entry.Surprise).Where(double.IsFinite).Order()];
        return surprises.Length > 0 ? Tolerance * surprises[surprises.Length / 2] : double.PositiveInfinity;
    }

    private bool Stands(int index, double margin) =>
        !_recent.Skip(index + 1).Any(later => Contradicts(later, _recent[index], margin) && IsSameSetting(_recent[index], later));

    private bool Contradicts(Entry later, Entry earlier, double margin) =>
        !later.Reading.IsFailed && (!later.Reading.IsFeasible || ScoreOf(earlier) - ScoreOf(later) > margin);

    private bool IsSameSetting(Entry a, Entry b)
    {
        (double[] first, double[] second) = (new double[map.Dimension], new double[map.Dimension]);
        map.ToBox(a.Reading.Point, first);
        map.ToBox(b.Reading.Point, second);
        return map.Metric.AreCloser(first, second, SameSetting);
    }

    /// <summary><c>Surprise</c> is how far the value was from the prediction before it.</summary>
    private sealed record Entry(Reading Reading, double Surprise, double[] Conditions);
}
