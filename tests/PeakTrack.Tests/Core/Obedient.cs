using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>
/// A live algorithm that does as a test says. It probes at random, pauses where the machine stands, holds while the latest
/// value is <see cref="Nonsense"/>, and expects the mean of its last five values everywhere.
/// </summary>
internal sealed record Obedient : Algorithm
{
    public const double Nonsense = -777, Unsafe = -888;

    public override string Name => "obedient";

    public override string Description => "For tests";

    public override bool CanRunLive => true;

    public List<OptimizerContext> Contexts { get; } = [];

    /// <summary>The run's time at each proposal.</summary>
    public List<double> AskedAt { get; } = [];

    public List<(double Time, double Objective, double[] Constraints)> Heard { get; } = [];

    public List<double> Sigmas { get; } = [];

    internal override bool CanPause => true;

    public override Optimizer CreateOptimizer(OptimizerContext context)
    {
        Contexts.Add(context);
        return new Servant(this, context);
    }

    private sealed class Servant(Obedient owner, OptimizerContext context) : SequentialOptimizer
    {
        private double[] _values = [];

        internal override string? HoldReason => _values is [.., Nonsense] ? "The readings make no sense." : null;

        public override void Propose(Span<double> point, Batch pending)
        {
            owner.AskedAt.Add(context.Clock.Now);
            IsProbe = !IsPaused;
            for (int j = 0; j < point.Length; j++)
            {
                double anywhere = BoxSize * ((context.Random.Uniform() + Math.Abs(0.013 * context.Clock.Now)) % 1);
                point[j] = IsPaused && !Present.IsEmpty ? Present[j] : anywhere;
            }
        }

        public override void TakeObservations(Batch observations)
        {
            for (int i = 0; i < observations.Count; i++)
            {
                owner.Heard.Add((observations.Time(i), observations.Objective(i), [.. observations.Constraints(i)]));
                owner.Sigmas.Add(observations.Sigma(i));
                _values = [.. _values.TakeLast(4), observations.Objective(i)];
            }
        }

        public override void NoticeChange() => _values = [];

        /// <summary>It names no best point before its second value, nor after one that is <see cref="Unsafe"/>.</summary>
        public override void Report(OptimaReport report)
        {
            if (_values is [_, .., not Unsafe] && !Present.IsEmpty)
            {
                report.SetPredictedBest(Present, _values.Average(), 1);
            }
        }

        public override bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation)
        {
            (mean, deviation) = (_values.DefaultIfEmpty().Average(), 1);
            return _values.Length > 0;
        }

        public override void Save(BinaryWriter writer)
        {
            context.Random.Save(writer);
            new Checkpoint(writer).Keep(_values);
        }

        public override void Load(BinaryReader reader)
        {
            context.Random.Load(reader);
            _values = new Checkpoint(reader).Keep(_values);
        }
    }
}
