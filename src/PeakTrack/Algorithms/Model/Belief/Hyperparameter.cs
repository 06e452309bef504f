using System.Runtime.CompilerServices;

namespace PeakTrack.Algorithms.Model;

/// <summary>A positive number that a process learns about its function. It is learned as a logarithm.</summary>
internal sealed class Hyperparameter
{
    // Strides of the ascent, in widths of the prior. The least one lets a hyperparameter follow a function that changes.
    private const double FirstStride = 0.2;
    private const double LeastStride = 0.02;
    private const double LongestStride = 0.5;

    /// <summary>How far it may rise above the prior's centre, in widths.</summary>
    private const double MostRise = 5;

    /// <summary>By this much a centre sinks in one step of a calm, if the value lies on it.</summary>
    private const double Sinking = 0.05;

    private readonly Prior _prior;
    private Lanes _slope;
    private double _stride = FirstStride;

    public Hyperparameter(Prior prior) =>
        (_prior, Centre, Log) = (prior, Elementary.Log(prior.Usual), Elementary.Log(prior.Usual));

    public double Centre { get; private set; }

    public double Width => _prior.Width;

    public double Log
    {
        get;
        set
        {
            (field, Value) = (value, Elementary.Exp(value));
            Inverse = 1 / Value;
        }
    }

    public double Value { get; private set; }

    public double Inverse { get; private set; }

    /// <summary>The derivative of the log-likelihood by <see cref="Log"/>, as summed since the latest step.</summary>
    public double Slope => Matrix.Total(_slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSlope(Lanes slope) => _slope += slope;

    public void AddSlope(double slope) => _slope += Lanes.One * (slope / Lanes.Count);

    /// <summary>One step up the posterior by Rprop, which needs only signs, so that no step has to be checked.</summary>
    public void Ascend(double priorSlope)
    {
        double slope = Slope + priorSlope;
        _slope = Lanes.Zero;
        if (Width > 0 && slope is > 0 or < 0)
        {
            double stride = Math.Abs(_stride) * (slope * _stride > 0 ? 1.2 : 0.5);
            _stride = Math.CopySign(Math.Clamp(stride, LeastStride, LongestStride), slope);
            double first = Elementary.Log(_prior.Usual);
            Log = Math.Clamp(Log + (_stride * Width), Centre - _prior.MostFall, first + (MostRise * Width));
        }
    }

    /// <summary>In a long calm, lets the centre sink for as long as the value follows; at any other time, puts it back.</summary>
    public void Settle(bool isCalm)
    {
        if (_prior.MostSinking > 0)
        {
            double first = Elementary.Log(_prior.Usual), lead = Log - Centre;
            double followed = lead > Width ? Log - Width : Centre + (Sinking * (lead - 1));
            Centre = isCalm ? Math.Clamp(followed, first - _prior.MostSinking, first) : first;
        }
    }

    public void Transfer(Checkpoint checkpoint) =>
        (Log, Centre, _stride) = (checkpoint.Keep(Log), checkpoint.Keep(Centre), checkpoint.Keep(_stride));
}
