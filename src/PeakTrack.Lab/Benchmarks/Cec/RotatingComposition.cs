using System.Diagnostics.CodeAnalysis;

namespace PeakTrack.Lab.Benchmarks;

/// <summary>F5 to F8 of CEC 2022: a composition function whose centres and components turn, and may come and go.</summary>
internal sealed class RotatingComposition : Landscape
{
    private const int FewestActive = 2;

    private readonly Component[] _components;
    private readonly ChangeRules _rules;
    private readonly RotatingMatrix _centres;
    private readonly RotatingMatrix[] _rotations;
    private int[] _active;
    private int _countStep = -1;
    private Composition _composition;

    public RotatingComposition(
        SearchSpace space, int period, int environments, CompositionKind kind, CompositionData data, ChangeRules rules)
        : base(space, period, environments)
    {
        (_components, _rules) = (kind.Components, rules);
        int count = _components.Length;

        // Unlike CEC 2013, this suite reads the centres from the bottom up.
        _centres = new RotatingMatrix(Spacing.Repair([.. Enumerable.Reverse(data.Centres).Take(count)], rules.Random), rules);
        _rotations = [.. data.Rotations.Take(count).Select(rotation => new RotatingMatrix(rotation, rules))];
        if (rules.IsRecurrent)
        {
            Turn();
        }

        _active = rules.Mode is ChangeMode.LinearCount or ChangeMode.RandomCount ? DrawActive() : [.. Enumerable.Range(0, count)];
        Compose();
    }

    public override double OptimumValue => 0;

    public override double Evaluate(ReadOnlySpan<double> point) => _composition.Evaluate(point);

    public override void Change()
    {
        _rules.Time++;
        if (_rules.Mode == ChangeMode.LinearCount)
        {
            _countStep = _active.Length == FewestActive ? 1 : _active.Length == _components.Length ? -1 : _countStep;
            _active = [.. Enumerable.Range(0, _active.Length + _countStep)];
        }
        else if (_rules.Mode == ChangeMode.RandomCount)
        {
            _active = DrawActive();
        }

        Turn();
        Compose();
    }

    public override IReadOnlyList<Peak> GetPeaks() => [.. _active.Select(i => new Peak(i + 1, _centres.Rows[i], 0))];

    private int[] DrawActive()
    {
        int[] all = [.. Enumerable.Range(0, _components.Length)];
        _rules.Random.Shuffle(all.AsSpan());
        return [.. all.Take(FewestActive + _rules.Random.Index(all.Length - FewestActive + 1)).Order()];
    }

    private void Turn()
    {
        Array.ForEach(_rotations, rotation => rotation.Turn());
        _centres.Turn();
        Spacing.Repair(_centres.Rows, _rules.Random);
    }

    [MemberNotNull(nameof(_composition))]
    private void Compose() =>
        _composition = new Composition(_active.Select(i => (_components[i], _centres.Rows[i], _rotations[i].Rows)), Space.Dimension);
}
