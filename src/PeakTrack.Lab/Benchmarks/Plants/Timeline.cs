using PeakTrack.Algorithms;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>The moments of a plant's run. It draws the courses of the plant's surroundings: a value for each moment.</summary>
/// <param name="random">The instance's randomness.</param>
/// <param name="moments">The readings of a run.</param>
/// <param name="interval">The seconds between two readings.</param>
internal sealed class Timeline(RandomSource random, int moments, double interval)
{
    private const double SecondsPerDay = 86_400;

    /// <summary>A wandering course is cut off at so many deviations, which keeps tops in the box and starts safe.</summary>
    private const double FarthestWander = 2.5;

    public int Moments => moments;

    public double TimeOf(int moment) => moment * interval;

    /// <summary>The share of the run that has passed.</summary>
    public double Age(int moment) => moment / (moments - 1.0);

    public double[] Course(Func<int, double> at) => [.. Enumerable.Range(0, moments).Select(at)];

    /// <summary>A sine with a period of one day, which begins at a random hour.</summary>
    public double[] Daily(double mean, double swing)
    {
        double phase = random.Uniform();
        return Course(i => mean + (swing * Math.Sin(Math.Tau * (phase + (TimeOf(i) / SecondsPerDay)))));
    }

    /// <summary>A random walk that is drawn back to its mean, and forgets in <paramref name="memory"/> readings.</summary>
    public double[] Wander(double mean, double deviation, double memory)
    {
        double kept = Math.Exp(-1 / memory), state = random.Normal();
        return Course(_ =>
        {
            state = (kept * state) + (Math.Sqrt(1 - (kept * kept)) * random.Normal());
            return mean + (deviation * Math.Clamp(state, -FarthestWander, FarthestWander));
        });
    }

    /// <summary>Levels drawn from a range, with one step at a random moment in each of so many equal parts of the run.</summary>
    public double[] Steps(double low, double high, int steps)
    {
        double[] course = new double[moments];
        Array.Fill(course, random.Uniform(low, high));
        for (int step = 0; step < steps; step++)
        {
            int moment = (int)((step + random.Uniform()) * moments / steps);
            course.AsSpan(moment).Fill(random.Uniform(low, high));
        }

        return course;
    }

    /// <summary>Steps between the numbers 0 and 1, beginning with either.</summary>
    public double[] Switches(int steps)
    {
        double[] levels = Steps(0, 1, steps);
        int state = random.Index(2);
        return Course(i => i > 0 && levels[i] != levels[i - 1] ? state = 1 - state : state);
    }

    /// <summary>A course as a sensor with this noise shows it. The noise of a logarithmic one is a share of the value.</summary>
    public MeasuredCondition Measured(Variable variable, double[] course, double noise) => new(variable, Course(i =>
    {
        double error = noise * random.Normal();
        if (variable.Kind == VariableKind.Log)
        {
            return course[i] * Math.Exp(error);
        }

        return variable.Kind == VariableKind.Angle ? variable.Nearest(course[i] + error) : course[i] + error;
    }));
}
