using PeakTrack;
using PeakTrack.Algorithms;

namespace CustomStudy;

/// <summary>An algorithm of your own: a record of options, and an optimizer that holds the state of one run.</summary>
internal sealed record RandomWalk : Algorithm
{
    public override string Name => "random-walk";

    public override string Description => "Keeps the best point, and tries normal steps from it";

    public double Step { get; init; } = 1;

    public override IReadOnlyList<Setting> GetSettings() =>
        [Setting.Positive("step", "Deviation of a step, in percent of the range", Step, 100, v => this with { Step = v })];

    public override Optimizer CreateOptimizer(OptimizerContext context) => new Walker(Step, context);

    /// <summary>It detects no changes, so it needs to be told of them.</summary>
    private sealed class Walker(double step, OptimizerContext context) : Optimizer
    {
        private readonly Batch _batch = new(context.Dimension);
        private readonly double[] _best = new double[context.Dimension];
        private double _value;

        public override IEnumerable<Batch> Start(Batch guesses)
        {
            context.Random.FillUniform(_best, 0, BoxSize);
            return React();
        }

        public override IEnumerable<Batch> Search()
        {
            while (true)
            {
                _batch.Clear();
                Span<double> point = _batch.Add();
                for (int j = 0; j < point.Length; j++)
                {
                    point[j] = Math.Clamp(_best[j] + (step * context.Random.Normal()), 0, BoxSize);
                }

                yield return _batch;
                if (_batch.Value(0) > _value)
                {
                    _batch.Point(0).CopyTo(_best);
                    _value = _batch.Value(0);
                }
            }
        }

        public override IEnumerable<Batch> React()
        {
            _batch.Clear();
            _batch.Add(_best);
            yield return _batch;
            _value = _batch.Value(0);
        }

        public override void Report(OptimaReport report) => report.AddOptimum(_best, _value);
    }
}
