using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>
/// A sequential algorithm that ignores the step limit. Its points depend on all that it was told and on the order of that, so
/// any slip of the engine shows in them.
/// </summary>
internal sealed record Leaper : Algorithm
{
    public const double Deviation = 0.25;

    public override string Name => "leaper";

    public override string Description => "For tests";

    public override bool CanRunLive => true;

    public override int MaxVariables => 4;

    public override int Revision => Edition;

    public int Edition { get; init; } = 1;

    /// <summary>Other points for the same seed, as after an upgrade.</summary>
    public long Stream { get; init; }

    public bool CannotLoad { get; init; }

    /// <summary>The time and the number of pending points at each proposal.</summary>
    public List<(double Now, int Pending)> Proposals { get; } = [];

    public List<double> Heard { get; } = [];

    /// <summary>The trial ids that it was shown.</summary>
    public List<string> Trials { get; } = [];

    public override Optimizer CreateOptimizer(OptimizerContext context) => new Leaps(this, context, context.Random.Fork(Stream));

    private sealed class Leaps(Leaper owner, OptimizerContext context, RandomSource random) : SequentialOptimizer
    {
        private const int BetweenChanges = 170;

        private readonly double[] _best = new double[context.Dimension];
        private double _value = double.NegativeInfinity, _digest;
        private int _count;

        public override void Propose(Span<double> point, Batch pending)
        {
            owner.Proposals.Add((context.Clock.Now, pending.Count));
            IEnumerable<long> others = Enumerable.Range(0, pending.Count).Select(pending.Trial);
            owner.Trials.Add($"propose {NextTrial} beside {string.Join(',', others)}");
            Digest(context.Clock.Now + pending.Count + (Present.IsEmpty ? 0 : Present[0]));
            foreach (ref double coordinate in point)
            {
                coordinate = BoxSize * ((random.Uniform() + _digest) % 1);
            }
        }

        public override void TakeObservations(Batch observations)
        {
            for (int i = 0; i < observations.Count; i++)
            {
                owner.Heard.Add(observations.Objective(i));
                owner.Trials.Add($"hear {observations.Trial(i)}");
                Digest(observations.Time(i) + observations.Point(i)[0]);
                if (++_count % BetweenChanges == 0)
                {
                    NoticeChange();
                    ChangeDetected();
                }

                if (observations.Value(i) > _value)
                {
                    _value = observations.Value(i);
                    observations.Point(i).CopyTo(_best);
                }
            }
        }

        public override void NoticeChange() => _value = double.NegativeInfinity;

        public override void Report(OptimaReport report)
        {
            report.AddPredictedOptimum(_best, _value - 1, Deviation, key: _count / BetweenChanges);
            report.SetPredictedBest(_best, _value - 1, Deviation);
        }

        public override void Save(BinaryWriter writer)
        {
            random.Save(writer);
            Array.ForEach([.. _best, _value, _digest, _count], writer.Write);
        }

        public override void Load(BinaryReader reader)
        {
            random.Load(reader);
            for (int i = 0; i < _best.Length + (owner.CannotLoad ? 1 : 0); i++)
            {
                _best[i] = reader.ReadDouble();
            }

            (_value, _digest, _count) = (reader.ReadDouble(), reader.ReadDouble(), (int)reader.ReadDouble());
        }

        private void Digest(double number) => _digest = ((0.7 * _digest) + Math.Abs(0.013 * number)) % 1;
    }
}
