using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Landscapes;

/// <summary>The range of a landscape's parameter.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Length => High - Low;

    public double Draw(RandomSource random) => random.Uniform(Low, High);

    /// <summary>The point at a distance in a random direction, with each coordinate mirrored back into the range.</summary>
    public double[] Shift(double[] point, double distance, RandomSource random)
    {
        double[] moved = new double[point.Length];
        random.FillDirection(moved);
        for (int j = 0; j < moved.Length; j++)
        {
            moved[j] = Reflect(point[j] + (distance * moved[j]));
        }

        return moved;
    }

    /// <summary>Mirrors a value back into the range, as often as it takes.</summary>
    public double Reflect(double value) => Reflect(value, out _);

    /// <summary>Also says whether the number of mirrorings was odd, which turns a movement around.</summary>
    public double Reflect(double value, out bool turned)
    {
        // There and back again changes nothing, and a narrow range would need very many such trips.
        if (Length > 0 && Math.Abs(value - Low) > 2 * Length)
        {
            value = Low + ((value - Low) % (2 * Length));
        }

        for (turned = false; Length > 0 && (value < Low || value > High); turned = !turned)
        {
            value = (2 * (value < Low ? Low : High)) - value;
        }

        return Math.Clamp(value, Low, High);
    }
}
