using CsCheck;
using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>Random mishaps on random plants.</summary>
public class LiveMishapTests
{
    /// <summary>The mishaps are over by the second of these readings, and the run is judged from the third on.</summary>
    private const int FirstMishap = 0, LastMishap = 150, Recovered = 220, Readings = 260;

    private enum Mishap
    {
        Lost,
        WildValue,
        WildLimit,
        Frozen,
        SourceOff,
        Readback,
        ClockBack,
        ClockInMilliseconds,
        NoClock,
    }

    [Fact]
    public void The_step_limit_holds_the_run_recovers_and_a_killed_one_resumes_to_the_same_points()
    {
        const int Cases = 40, MostUnrecovered = 2;
        List<string> unrecovered = [];
        Gen<(Mishap, int, int)> mishap = Gen.Select(Gen.Enum<Mishap>(), Gen.Int[FirstMishap, LastMishap - 25], Gen.Int[1, 25]);
        Gen.Select(Gen.Int[1, 1_000_000], mishap.Array[1, 4], Gen.Int[1, Readings - 1]).Check(drawn =>
        {
            (int seed, (Mishap, int, int)[] mishaps, int kill) = drawn;
            Plant plant = new(seed, mishaps);
            using TempFolder folder = new();
            using Tracker whole = plant.Begin(folder.PathOf("whole.journal"));
            List<double[]> points = plant.Drive(whole, kill);
            Copy(folder.PathOf("whole.journal"), folder.PathOf("killed.journal"));
            points.AddRange(plant.Drive(whole, Readings));
            using Tracker resumed = plant.Begin(folder.PathOf("killed.journal"));

            Assert.Equal(points[kill..], plant.Drive(resumed, Readings));
            Assert.All(Enumerable.Range(1, Readings - 1), i =>
                Assert.InRange(points[i].Zip(plant.Applied(points[i - 1], i - 1), (a, b) => Math.Abs(a - b)).Max(), 0,
                    plant.Step));
            if (points[Recovered..].Average(plant.Loss) is var loss && loss > plant.Bearable)
            {
                unrecovered.Add($"{seed} {string.Join(' ', mishaps)}: {loss} > {plant.Bearable}");
            }
        }, Cases);

        Assert.True(unrecovered.Count <= MostUnrecovered, string.Join('\n', unrecovered));
    }

    private static void Copy(string from, string to)
    {
        using FileStream source = new(from, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), target = File.Create(to);
        source.CopyTo(target);
    }

    /// <summary>
    /// A bowl of any scale and level, with a limit just beyond its top. What it reads depends only on the point and the moment.
    /// </summary>
    private sealed class Plant
    {
        private const double Noise = 0.003;

        private readonly int _seed;
        private readonly (Mishap Kind, int From, int Length)[] _mishaps;
        private readonly double[] _top, _start, _weights;
        private readonly double _scale, _level;

        public Plant(int seed, (Mishap, int, int)[] mishaps)
        {
            RandomSource random = new(seed);
            double[] Draw(int count, double low, double high) =>
                [.. Enumerable.Range(0, count).Select(_ => random.Uniform(low, high))];
            (_seed, _mishaps, _top) = (seed, mishaps, Draw(1 + random.Index(4), 0.4, 0.7));
            (_start, _weights) = (Draw(_top.Length, 0.1, 0.4), Draw(_top.Length, 0.5, 3));
            (_scale, _level, Step) = (Math.Pow(10, random.Uniform(-6, 6)), random.Uniform(-5, 5), random.Uniform(0.03, 0.1));
        }

        public double Step { get; }

        /// <summary>A fifth of what the start loses, and a little of the noise.</summary>
        public double Bearable => (Loss(_start) / 5) + (2 * Noise);

        public double Loss(double[] x) => x.Select((value, j) => _weights[j] * Math.Pow(value - _top[j], 2)).Sum();

        public double[] Applied(double[] x, int i) =>
            Has(Mishap.Readback, i) ? [.. x.Select(value => Math.Max(0, value - 0.004))] : x;

        public Tracker Begin(string journal) => new(SearchSpace.Cube(_top.Length, 0, 1), Goal.Minimize, new()
        {
            Live = true,
            Seed = _seed,
            Guesses = [_start],
            MaxStep = 100 * Step,
            Constraints = 1,
            Journal = journal,
        });

        public List<double[]> Drive(Tracker tracker, int until) =>
            tracker.Drive(x => Read(Applied(x, (int)tracker.Evaluations), (int)tracker.Evaluations), until - tracker.Evaluations);

        private bool Has(Mishap kind, int i) =>
            _mishaps.Any(mishap => mishap.Kind == kind && i >= mishap.From && i - mishap.From < LengthOf(kind, mishap.Length));

        private static int LengthOf(Mishap kind, int drawn) => kind switch
        {
            Mishap.WildValue or Mishap.WildLimit or Mishap.ClockInMilliseconds => 1,
            Mishap.ClockBack or Mishap.NoClock => Readings,
            _ => drawn,
        };

        private Evaluation Read(double[] x, int i)
        {
            RandomSource random = new RandomSource(_seed).Fork(i);
            double wild = Math.Pow(10, random.Uniform(1, 30)) * (random.Index(2) == 0 ? -1 : 1);
            double value = (Has(Mishap.SourceOff, i) ? 0 : _level + Loss(x)) + (Noise * random.Normal());
            double time = 1.7e9 + (10 * i) - (Has(Mishap.ClockBack, i) ? 3600 : 0);
            value = Has(Mishap.Lost, i) ? double.NaN : Has(Mishap.WildValue, i) ? wild : Has(Mishap.Frozen, i) ? _level : value;
            return new(_scale * value)
            {
                Constraints = new[] { Has(Mishap.WildLimit, i) ? wild : x[0] - _top[0] - 0.05 + (Noise * random.Normal()) },
                AppliedPoint = x,
                Time = Has(Mishap.NoClock, i) ? null : time * (Has(Mishap.ClockInMilliseconds, i) ? 1000 : 1),
            };
        }
    }
}
