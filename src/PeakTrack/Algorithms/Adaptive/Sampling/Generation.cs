namespace PeakTrack.Algorithms.Adaptive;

/// <summary>
/// One round of a climber's samples, and what their values say. It holds the centre and then pairs of opposite steps, which
/// cancel luck; their directions are orthogonal, so that none is spent on looking the same way twice.
/// </summary>
internal sealed class Generation(int dimension, StrategyRates rates, RandomSource random, BoxMetric metric, Fold fold)
{
    /// <summary>Values within this share of each other differ only by rounding.</summary>
    private const double Rounding = 2e-15;

    /// <summary>
    /// Slopes predict the samples if the two agree in direction to this cosine, and in size within that factor. Towards a top
    /// the samples' differences flatten, so they may be much smaller; ripples make them smaller still.
    /// </summary>
    private const double LeastAgreement = 0.85, MostRatio = 4;

    /// <summary>The same where models have seldom predicted, so that ripples do not pass by chance.</summary>
    private const double StrictAgreement = 0.995, StrictRatio = 1.25;

    /// <summary>From one sample of each pair to the other, and the objective's rise along that.</summary>
    private readonly double[] _spans = new double[rates.Pairs * dimension], _rises = new double[rates.Pairs];
    private readonly double[] _normals = new double[rates.Pairs * dimension], _steps = new double[rates.Pairs * dimension];
    private readonly double[] _weights = new double[2 * rates.Pairs];
    private bool _centreIsLast;

    public int Pairs { get; } = rates.Pairs;

    public int Size => 1 + (2 * Pairs);

    /// <summary>The index of the best sample.</summary>
    public int Best { get; private set; }

    public double Median { get; private set; }

    public double Lowest { get; private set; }

    /// <summary>The range of the values, among those of the best one's kind: feasible or not.</summary>
    public double Spread { get; private set; }

    /// <summary>Whether the values are all equal, rounding aside.</summary>
    public bool IsFlat { get; private set; }

    /// <summary>Half the difference within a pair, of values in the order of the samples.</summary>
    public static double Slope(ReadOnlySpan<double> values, int pair) => (values[1 + (2 * pair)] - values[2 + (2 * pair)]) / 2;

    /// <summary>How far the centre stands above the mean of a pair.</summary>
    public static double Bend(ReadOnlySpan<double> values, int pair) =>
        values[0] - ((values[1 + (2 * pair)] + values[2 + (2 * pair)]) / 2);

    public Span<double> Normal(int pair) => _normals.AsSpan(pair * dimension, dimension);

    public Span<double> Step(int pair) => _steps.AsSpan(pair * dimension, dimension);

    /// <summary>How strongly the centre should follow a pair's step; negative for the opposite way.</summary>
    public double Pull(int pair) => _weights[2 * pair] - _weights[(2 * pair) + 1];

    /// <summary>How much better than average a pair's direction was, either way.</summary>
    public double Advantage(int pair) => _weights[2 * pair] + _weights[(2 * pair) + 1] - (1.0 / Pairs);

    /// <summary>A sample's place in the batch; 0 is the centre, and the pairs follow.</summary>
    public int PlaceOf(int sample) => _centreIsLast ? (sample + Size - 1) % Size : sample;

    /// <summary>Under drift the centre goes first and last in turn, so that a falling level does not pass for a top.</summary>
    public void Draw(ReadOnlySpan<double> centre, double radius, StepShape shape, bool drifts, Batch batch)
    {
        _centreIsLast = drifts && !_centreIsLast;
        if (!_centreIsLast)
        {
            fold.IntoBox(centre, batch.Add());
        }

        DrawOrthogonalNormals();
        for (int pair = 0; pair < Pairs; pair++)
        {
            Span<double> step = Step(pair), both = batch.AddMany(2);
            shape.Apply(Normal(pair), step);
            foreach (int j in metric.Choices)
            {
                step[j] = 0;
            }

            for (int j = 0; j < centre.Length; j++)
            {
                double offset = radius * step[j];
                (both[j], both[centre.Length + j]) = (fold.IntoBox(j, centre[j] + offset), fold.IntoBox(j, centre[j] - offset));
            }
        }

        if (_centreIsLast)
        {
            fold.IntoBox(centre, batch.Add());
        }
    }

    /// <summary>Keeps what <see cref="IsPredictedBy"/> needs.</summary>
    public void KeepRises(Batch batch, int first)
    {
        for (int pair = 0; pair < Pairs; pair++)
        {
            int ahead = first + PlaceOf(1 + (2 * pair));
            Span<double> span = _spans.AsSpan(pair * dimension, dimension);
            for (int j = 0; j < dimension; j++)
            {
                span[j] = metric.Gap(j, batch.Point(ahead + 1)[j], batch.Point(ahead)[j]);
            }

            _rises[pair] = batch.Objective(ahead) - batch.Objective(ahead + 1);
        }
    }

    /// <summary>Whether the loss's slopes at the centre, in those coordinates, predict the differences within the pairs.</summary>
    public bool IsPredictedBy(ReadOnlySpan<double> slopes, int[] coordinates, bool strictly)
    {
        double predictedSquares = 0, product = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            double predicted = 0;
            for (int k = 0; k < slopes.Length; k++)
            {
                predicted -= slopes[k] * _spans[(pair * dimension) + coordinates[k]];
            }

            (predictedSquares, product) = (predictedSquares + (predicted * predicted), product + (predicted * _rises[pair]));
        }

        double agreement = product / Math.Sqrt(predictedSquares) / Geometry.Length(_rises), ratio = product / predictedSquares;
        return strictly
            ? agreement > StrictAgreement && ratio is > 1 / StrictRatio and < StrictRatio
            : agreement > LeastAgreement && ratio is > 1 / MostRatio and < MostRatio;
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
            Median = rank == Pairs ? value : Median;
            best = rank == 0 && value > values[0] ? i + 1 : best;
        }

        Best = best;
        MeasureSpread(values);
    }

    private void MeasureSpread(ReadOnlySpan<double> values)
    {
        double highest = values[Best], lowest = highest;
        bool mixed = false, feasible = Score.IsFeasible(highest);
        Lowest = highest;
        foreach (double value in values)
        {
            Lowest = double.MinNative(Lowest, value);
            bool alike = feasible ? Score.IsFeasible(value) : value != Score.Failed;
            lowest = alike ? double.MinNative(lowest, value) : lowest;
            mixed |= !alike;
        }

        Spread = highest == Score.Failed ? 0 : highest - lowest;
        IsFlat = highest == Score.Failed || (!mixed && Spread <= Rounding * Math.Abs(highest));
    }

    private void DrawOrthogonalNormals()
    {
        Span<double> squares = _weights;
        for (int pair = 0, first = 0; pair < Pairs; pair++)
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
