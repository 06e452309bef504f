namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// The second derivatives of the Lagrangian, learned from how its gradient changes along the steps (BFGS, damped after Powell).
/// A lesson is kept only once the step that it leads to has succeeded, since an outlier or a change may have spoiled it.
/// </summary>
internal sealed class Curvature(int size)
{
    /// <summary>One step may lower the curvature along it to this share at most, which keeps the matrix positive.</summary>
    private const double Damping = 0.1;

    /// <summary>
    /// The updates mend a curvature that is too low in one step, but one that is too high only slowly. So the first guess is
    /// lowered to this share before the first lesson, and the whole is lowered whenever a step finds less than that share.
    /// </summary>
    private const double FirstShare = 1e-3, TooHigh = 0.5;

    /// <summary>One lesson lowers the whole to this share at most.</summary>
    private const double MostLowering = 0.01;

    private readonly double[] _matrix = new double[size * size], _kept = new double[size * size], _product = new double[size];
    private readonly double[] _lasting = new double[size * size];
    private bool _isGuess;

    public bool IsKnown { get; private set; }

    public ReadOnlySpan<double> Matrix => _matrix;

    /// <summary>The largest along a single variable.</summary>
    public double Largest
    {
        get
        {
            double largest = 0;
            for (int j = 0; j < size; j++)
            {
                largest = Math.Max(largest, _matrix[j * (size + 1)]);
            }

            return largest;
        }
    }

    public void Forget() => IsKnown = false;

    public void MakeRound(double curvature)
    {
        _isGuess = true;
        Array.Clear(_matrix);
        for (int j = 0; j < size; j++)
        {
            _matrix[j * (size + 1)] = curvature;
        }

        Keep();
        if (!IsKnown)
        {
            IsKnown = true;
            Remember();
        }
    }

    public void Keep() => _matrix.CopyTo(_kept);

    public void Revert() => _kept.CopyTo(_matrix);

    /// <summary>Saves it for the next descent on this hill. What the last tiny steps teach would not serve there.</summary>
    public void Remember() => _matrix.CopyTo(_lasting);

    public void Recall()
    {
        _lasting.CopyTo(_matrix);
        Keep();
    }

    public void Scale(double factor) => Geometry.Scale(_matrix, factor);

    /// <summary>Takes a step, and how the gradient changed along it. The change is overwritten.</summary>
    public void Learn(ReadOnlySpan<double> step, Span<double> change)
    {
        if (_isGuess)
        {
            _isGuess = false;
            Scale(FirstShare);
        }

        for (int j = 0; j < size; j++)
        {
            _product[j] = Geometry.Dot(step, _matrix.AsSpan(j * size, size));
        }

        double expected = Geometry.Dot(step, _product), seen = Geometry.Dot(step, change);
        if (!(expected > 0))
        {
            return;
        }

        if (seen > 0 && seen < TooHigh * expected)
        {
            double lowering = Math.Max(seen / expected, MostLowering);
            Scale(lowering);
            Geometry.AddScaled(_product, lowering - 1, _product);
            expected *= lowering;
        }

        if (seen < Damping * expected)
        {
            double share = (1 - Damping) * expected / (expected - seen);
            for (int j = 0; j < size; j++)
            {
                change[j] = (share * change[j]) + ((1 - share) * _product[j]);
            }

            seen = Damping * expected;
        }

        for (int j = 0; j < size; j++)
        {
            Span<double> row = _matrix.AsSpan(j * size, size);
            Geometry.AddScaled(row, change[j] / seen, change);
            Geometry.AddScaled(row, -_product[j] / expected, _product);
        }
    }
}
