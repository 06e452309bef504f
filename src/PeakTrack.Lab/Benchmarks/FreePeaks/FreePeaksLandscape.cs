using PeakTrack.Algorithms;
using PeakTrack.Lab.Landscapes;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>How the peaks of Free Peaks are drawn and how they change.</summary>
internal sealed class FreePeaksLandscape : EdolabLandscape
{
    private static readonly Interval Heights = new(0, 100);

    private readonly FreePeaks _options;
    private readonly RandomSource _random;
    private readonly FreePeaksFunction _function;
    private readonly int[] _shapes;

    /// <summary>The displacement that each peak repeats at the next change.</summary>
    private readonly double[][] _steps;

    public FreePeaksLandscape(FreePeaks options, RandomSource random)
        : base(options)
    {
        (_options, _random, _function) = (options, random, new FreePeaksFunction(options.Dimension, options.Peaks));
        _shapes = Array.ConvertAll(_function.Cells, _ => 1 + random.Index(FreePeaksFunction.Shapes));
        double speed = options.Shift * random.Normal();
        _steps = Matrices.Create(options.Peaks, options.Dimension, (_, _) => random.Uniform(-1, 1));
        Array.ForEach(_steps, step => Geometry.ScaleTo(step, speed));
        Summit Draw(Interval[] cell) => new([.. cell.Select(side => side.Draw(random))], Heights.Draw(random));
        Begin(Array.ConvertAll(_function.Cells, Draw));
    }

    /// <summary>Brings a coordinate back into its cell. Unlike a mirror, this need not turn the peak around.</summary>
    public static double Confine(double coordinate, Interval side)
    {
        if (coordinate > side.High)
        {
            return side.Low + (side.Length * side.Length / (coordinate - side.Low));
        }

        return coordinate < side.Low ? side.Low + (side.Length * (side.Low - coordinate) / (side.High - coordinate)) : coordinate;
    }

    public override double Evaluate(ReadOnlySpan<double> point) => _function.Evaluate(point, Summits, _shapes);

    protected override Summit[] Move(Summit[] summits) =>
        [.. summits.Select((summit, i) => new Summit(Travel(summit.Centre, _steps[i], _function.Cells[i]), Vary(summit.Height)))];

    private static double[] Travel(double[] centre, double[] step, Interval[] cell)
    {
        double[] moved = new double[centre.Length];
        for (int j = 0; j < moved.Length; j++)
        {
            // The clamp only catches rounding, for a peak that has come to rest on a wall.
            moved[j] = Math.Clamp(Confine(centre[j] + step[j], cell[j]), cell[j].Low, cell[j].High);
            step[j] = moved[j] - centre[j];
        }

        return moved;
    }

    private double Vary(double height)
    {
        double Step() => _options.HeightSeverity * _random.Normal();
        height += Step();

        // Only a severity far above the default can overshoot from one end to beyond the other.
        while (height < Heights.Low || height > Heights.High)
        {
            height += Math.CopySign(Step(), Heights.Low - height);
        }

        return height;
    }
}
