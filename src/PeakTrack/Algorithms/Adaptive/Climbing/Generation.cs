namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// One round of a climber's samples, and what their values say. It holds the centre and then pairs of opposite steps, which
/// cancel luck; their directions are orthogonal, so that none is spent on looking the same way twice.
/// </summary>
internal sealed class Generation(int dimension, Rates rates, RandomSource random)
{
    private readonly double[] _normals = new double[rates.Pairs * dimension], _steps = new double[rates.Pairs * dimension];
    private readonly double[] _weights = new double[2 * rates.Pairs];
    private readonly int _pairs = rates.Pairs;

    public int Size => 1 + (2 * _pairs);

    /// <summary>The index of the best sample.</summary>
    public int Best { get; private set; }

    public double Median { get; private set; }

    /// <summary>The range of the values, among those of the best one's kind: feasible or not.</summary>
    public double Spread { get; private set; }

    /// <summary>Whether the values are all equal, rounding aside.</summary>
    public bool IsFlat { get; private set; }

    public Span<double> Normal(int pair) => _normals.AsSpan(pair * dimension, dimension);

    public Span<double> Step(int pair) => _steps.AsSpan(pair * dimension, dimension);

    /// <summary>How strongly the centre should follow a pair's step; negative for the opposite way.</summary>
    public double Pull(int pair) => _weights[2 * pair] - _weights[(2 * pair) + 1];

    /// <summary>How much better than average a pair's direction was, either way.</summary>
    public double Merit(int pair) => _weights[2 * pair] + _weights[(2 * pair) + 1] - (1.0 / _pairs);

    public void Draw(ReadOnlySpan<double> centre, double radius, Shape shape, Batch batch)
    {
        Fold.IntoBox(centre, batch.Add());
        DrawOrthogonalNormals();
        for (int pair = 0; pair < _pairs; pair++)
        {
            Span<double> step = Step(pair), both = batch.AddMany(2);
            shape.Apply(Normal(pair), step);
            for (int j = 0; j < centre.Length; j++)
            {
                double offset = radius * step[j];
                (both[j], both[centre.Length + j]) = (Fold.IntoBox(centre[j] + offset), Fold.IntoBox(centre[j] - offset));
            }
        }
    }

    /// <summary>Gives each sample the weight of its rank.</summary>
    public void Rank(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<double> samples = values[1..];
        int best = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double value = samples[i];
            int rank = 0;
            foreach (double earlier in samples[..i])
            {
                rank += earlier >= value ? 1 : 0;
            }

            foreach (double later in samples[(i + 1)..])
            {
                rank += later > value ? 1 : 0;
            }

            _weights[i] = rates.Weights[rank];
            Median = rank == _pairs ? value : Median;
            best = rank == 0 && value > values[0] ? i + 1 : best;
        }

        Best = best;
        MeasureSpread(values);
    }

    private void MeasureSpread(ReadOnlySpan<double> values)
    {
        double highest = values[Best], lowest = highest;
        bool mixed = false, feasible = Score.IsFeasible(highest);
        foreach (double value in values)
        {
            bool alike = feasible ? Score.IsFeasible(value) : value != Score.Failed;
            lowest = alike ? double.MinNative(lowest, value) : lowest;
            mixed |= !alike;
        }

        Spread = highest == Score.Failed ? 0 : highest - lowest;
        IsFlat = highest == Score.Failed || (!mixed && Spread <= 2e-15 * Math.Abs(highest));
    }

    private void DrawOrthogonalNormals()
    {
        Span<double> squares = _weights;
        for (int pair = 0, first = 0; pair < _pairs; pair++)
        {
            Span<double> normal = Normal(pair);
            foreach (ref double coordinate in normal)
            {
                coordinate = random.Normal();
            }

            // Each keeps its own random length. There are only D orthogonal directions, so then a new set begins.
            squares[pair] = Geometry.Dot(normal, normal);
            first = pair - first == dimension ? pair : first;
            if (pair > first)
            {
                for (int earlier = first; earlier < pair; earlier++)
                {
                    Geometry.AddScaled(normal, -Geometry.Dot(normal, Normal(earlier)) / squares[earlier], Normal(earlier));
                }

                Geometry.ScaleTo(normal, Math.Sqrt(squares[pair]));
            }
        }
    }
}
