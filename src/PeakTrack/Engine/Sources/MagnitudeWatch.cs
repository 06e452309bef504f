using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>Notices, once, values whose squares a model cannot compute with.</summary>
internal sealed class MagnitudeWatch
{
    /// <summary>A few tiny values may be the tail of a peak that is yet to be found.</summary>
    private const int EnoughTiny = 20;

    private const double Smallest = 1 / Score.LargestPlain;

    private int _tiny;
    private bool _hasPlain, _hasWarned;

    /// <summary>Takes a value, and gives a warning if one is due.</summary>
    public string? See(double value)
    {
        double size = Math.Abs(value);
        if (_hasWarned || size == 0 || !double.IsFinite(size))
        {
            return null;
        }

        _hasPlain |= size >= Smallest;
        _hasWarned = size > Score.LargestPlain || (!_hasPlain && ++_tiny == EnoughTiny);
        return _hasWarned
            ? $"The value {Text.Of(value)} is too {(size > 1 ? "large" : "small")} for a model, whose predictions may be wrong. "
                + "Scale the values to sizes between 1e-100 and 1e100, and give NaN for a failure."
            : null;
    }

    public void Transfer(Checkpoint checkpoint) =>
        (_tiny, _hasPlain, _hasWarned) = (checkpoint.Keep(_tiny), checkpoint.Keep(_hasPlain), checkpoint.Keep(_hasWarned));
}
