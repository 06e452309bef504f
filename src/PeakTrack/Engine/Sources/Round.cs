using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>The batch under way, in the user's units: which of its points have been asked for and which told.</summary>
internal sealed class Round(int dimension)
{
    private double[] _points = [], _values = [], _scores = [];

    public Batch Batch { get; private set; } = new(0);

    /// <summary>The trial id of the first point.</summary>
    public long FirstId { get; private set; }

    public int Count { get; private set; }

    public int Asked { get; set; }

    /// <summary>The highest of its trial ids that has been handed out.</summary>
    public long LastAsked => FirstId - 1 + Asked;

    public int Told { get; private set; }

    /// <summary>The points before this index were evaluated, or may have been, before the latest change.</summary>
    public int FirstCurrent { get; set; }

    /// <summary>Whether an evaluation of this round carried a notice of change.</summary>
    public bool CarriesNotice { get; set; }

    /// <summary>The scores; NaN where none has been told.</summary>
    public ReadOnlySpan<double> Scores => _scores.AsSpan(0, Count);

    public ReadOnlySpan<double> Point(int index) => _points.AsSpan(index * dimension, dimension);

    public double Value(int index) => _values[index];

    public int IndexOf(long trial) => (int)(trial - FirstId);

    /// <summary>Whether the trial is one of its own, is out, and has no value yet.</summary>
    public bool IsWaiting(long trial) => trial >= FirstId && trial <= LastAsked && double.IsNaN(_scores[IndexOf(trial)]);

    public void Open(Batch batch, long firstId, BoxMap map)
    {
        FirstId = firstId;
        (Batch, Count, Asked, Told, FirstCurrent, CarriesNotice) = (batch, batch.Count, 0, 0, 0, false);
        if (_scores.Length < Count)
        {
            (_points, _values, _scores) = (new double[2 * Count * dimension], new double[2 * Count], new double[2 * Count]);
        }

        _scores.AsSpan(0, Count).Fill(double.NaN);
        map.ToUser(batch.Coordinates, _points.AsSpan(0, Count * dimension));
    }

    /// <summary>Puts the point that was really applied in place of the one asked for, for the optimizer too.</summary>
    public void Displace(int index, ReadOnlySpan<double> applied, BoxMap map)
    {
        // Comparing the bytes is quicker, and mostly enough.
        if (!MemoryMarshal.AsBytes(applied).SequenceEqual(MemoryMarshal.AsBytes(Point(index)))
            && !applied.SequenceEqual(Point(index)))
        {
            applied.CopyTo(_points.AsSpan(index * dimension));
            map.ToBox(applied, Batch.Displace(index));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int index, double value, double score)
    {
        (_values[index], _scores[index]) = (value, score);
        Told++;
    }
}
