namespace PeakTrack.Algorithms.Adaptive;

/// <summary>How slopes are measured. A descent goes down this list whenever a step fails.</summary>
internal enum Stencil
{
    /// <summary>One tiny step in each variable: the cheapest, and enough for most of the way.</summary>
    Forward,

    /// <summary>A small step each way, which cancels the curvature of a narrow valley.</summary>
    Central,

    /// <summary>A tiny step each way, for a valley that also bends sharply.</summary>
    Narrow,

    /// <summary>A long step each way. It sees through rounded outputs, and past a point of inflection.</summary>
    Wide,
}

/// <summary>Linear models of the loss (the objective, negated) and of each constraint at a point, by finite differences.</summary>
internal sealed class Slopes(Setup setup)
{
    /// <summary>The stencils' steps. The first is the root of a double's precision, and the second near its cube root.</summary>
    private const double ForwardStep = 1e-6, CentralStep = 1e-4, WideStep = 0.1;

    /// <summary>
    /// The tiny step's bend must be this share of the value's root, some hundred roundings; and it is at least that long.
    /// </summary>
    private const double AboveRounding = 3e-7, TiniestStep = 1e-8;

    private readonly int[] _free = setup.Continuous;
    private readonly double[] _slopes = new double[setup.Channels * setup.Continuous.Length];
    private readonly double[] _bends = new double[setup.Channels * setup.Continuous.Length];
    private readonly double[] _near = new double[setup.Channels], _far = new double[setup.Channels];
    private double _tinyStep = ForwardStep;

    /// <summary>A channel's gradient over the continuous coordinates. Channel 0 is the loss.</summary>
    public ReadOnlySpan<double> this[int channel] => _slopes.AsSpan(channel * _free.Length, _free.Length);

    /// <summary>The constraints' gradients, by rows.</summary>
    public ReadOnlySpan<double> OfConstraints => _slopes.AsSpan(_free.Length);

    public double StepOf(Stencil stencil) => stencil switch
    {
        Stencil.Forward or Stencil.Narrow => _tinyStep,
        Stencil.Central => CentralStep,
        _ => WideStep,
    };

    /// <summary>After a two-sided stencil: how much a channel's slope differs between the two sides, in each coordinate.</summary>
    public ReadOnlySpan<double> Bends(int channel) => _bends.AsSpan(channel * _free.Length, _free.Length);

    /// <summary>
    /// In a narrow valley the tiny step must be tinier, as far as it still changes the value by much more than rounding.
    /// </summary>
    public void Suit(double value, double curvature)
    {
        double step = curvature > 0 ? AboveRounding * Math.Sqrt(Math.Abs(value) / curvature) : ForwardStep;
        _tinyStep = Math.Clamp(step, TiniestStep, ForwardStep);
    }

    public void Propose(ReadOnlySpan<double> centre, Stencil stencil, Batch batch)
    {
        foreach (int j in _free)
        {
            (double near, double far) = OffsetsAt(centre[j], StepOf(stencil));
            for (int side = 0; side < (stencil == Stencil.Forward ? 1 : 2); side++)
            {
                Span<double> point = batch.Add();
                centre.CopyTo(point);
                point[j] += side == 0 ? near : far;
            }
        }
    }

    /// <summary>Returns false if an evaluation failed, so that there is no model.</summary>
    public bool Accept(EvaluatedPoint centre, Stencil stencil, Batch batch, int first)
    {
        bool finite = true;
        for (int k = 0; k < _free.Length; k++)
        {
            double x = centre.Point[_free[k]];
            (double near, double far) = OffsetsAt(x, StepOf(stencil));
            (near, far) = (x + near - x, x + far - x);
            ReadingRow.Copy(batch, first++, _near);
            if (stencil != Stencil.Forward)
            {
                ReadingRow.Copy(batch, first++, _far);
            }

            for (int channel = 0; channel < _near.Length; channel++)
            {
                double slope = (_near[channel] - centre.Reading[channel]) / near, bend = 0;
                if (stencil != Stencil.Forward)
                {
                    // The slope at the centre of the parabola through the three points.
                    bend = (slope - ((_far[channel] - centre.Reading[channel]) / far)) / (near - far);
                    slope -= bend * near;
                }

                double sign = channel == 0 ? -1 : 1;
                _slopes[(channel * _free.Length) + k] = sign * slope;
                _bends[(channel * _free.Length) + k] = sign * 2 * bend * Math.Abs(near);
                finite &= Math.Abs(slope) < Score.LargestPlain;
            }
        }

        return finite;
    }

    /// <summary>The gradient of the loss plus the constraints, each times its multiplier.</summary>
    public void Lagrangian(ReadOnlySpan<double> multipliers, Span<double> gradient)
    {
        this[0].CopyTo(gradient);
        for (int c = 0; c < multipliers.Length; c++)
        {
            Geometry.AddScaled(gradient, multipliers[c], this[1 + c]);
        }
    }

    /// <summary>Beside a bound, both steps go inwards.</summary>
    private static (double Near, double Far) OffsetsAt(double coordinate, double step)
    {
        if (coordinate + step > Optimizer.BoxSize)
        {
            return (-step, -2 * step);
        }

        return (step, coordinate - step < 0 ? 2 * step : -step);
    }
}
