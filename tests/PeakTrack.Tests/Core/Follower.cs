using PeakTrack.Algorithms;

namespace PeakTrack.Tests;

/// <summary>
/// An algorithm that knows what its first condition does. The best point has that condition's coordinate, and is worth 10. A
/// second optimum, worth 5, lies half the box away while the condition is below the middle. It has evidence near what it has heard.
/// </summary>
internal sealed record Follower : Algorithm
{
    public override string Name => "follower";

    public override string Description => "For tests";

    public override bool CanRunLive => true;

    /// <summary>The conditions of each proposal.</summary>
    public List<double[]> AskedUnder { get; } = [];

    /// <summary>The conditions of each measurement.</summary>
    public List<double[]> HeardUnder { get; } = [];

    internal override bool CanPause => true;

    internal override bool CanUseConditions => true;

    public override Optimizer CreateOptimizer(OptimizerContext context) => new Servant(this, context);

    private sealed class Servant(Follower owner, OptimizerContext context) : SequentialOptimizer
    {
        private double[] _heard = [];

        private double Top => double.IsNaN(Conditions[0]) ? _heard.LastOrDefault(50) : Math.Clamp(Conditions[0], 0, BoxSize);

        public override void Propose(Span<double> point, Batch pending)
        {
            owner.AskedUnder.Add(Conditions);
            point.Fill(Top + (1e-3 * context.Random.Uniform()));
        }

        public override void TakeObservations(Batch observations)
        {
            double[][] conditions = [.. Enumerable.Range(0, observations.Count).Select(observations.Conditions)];
            owner.HeardUnder.AddRange(conditions);
            _heard = [.. _heard, .. conditions.Select(each => each[0]).Where(double.IsFinite)];
        }

        public override void NoticeChange() => _heard = [];

        public override void Report(OptimaReport report)
        {
            if (_heard.Length > 0)
            {
                report.SetPredictedBest([Top], 10, 1);
                report.AddPredictedOptimum([Top], 10, 1, key: 1);
                if (Top < 50)
                {
                    report.AddPredictedOptimum([Top + 50], 5, 1, key: 2);
                }
                else
                {
                    report.AddAbsent(key: 2);
                }
            }
        }

        public override bool TryPredict(ReadOnlySpan<double> point, out double mean, out double deviation)
        {
            (mean, deviation) = (10 - (Math.Abs(point[0] - Top) / 10), 1);
            return _heard.Length > 0;
        }

        public override void Save(BinaryWriter writer)
        {
            context.Random.Save(writer);
            new Checkpoint(writer).Keep(_heard);
        }

        public override void Load(BinaryReader reader)
        {
            context.Random.Load(reader);
            _heard = new Checkpoint(reader).Keep(_heard);
        }

        internal override bool TryPredictConstraint(ReadOnlySpan<double> point, int index, out double mean, out double deviation)
        {
            (mean, deviation) = (index - Top, 2);
            return true;
        }

        internal override bool HasEvidenceAt(ReadOnlySpan<double> point) => _heard.Any(heard => Math.Abs(heard - Top) < 10);
    }
}
