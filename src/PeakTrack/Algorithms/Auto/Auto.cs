using PeakTrack.Algorithms;

namespace PeakTrack;

/// <summary>
/// The default algorithm. It runs <see cref="Model"/> or <see cref="Adaptive"/>, whichever suits the budget, the variables and
/// the readings, and hands the run over with its data and its ids when the other one would do better.
/// </summary>
public sealed record Auto : Algorithm
{
    /// <summary>Raise it when the choice changes.</summary>
    private const int OwnRevision = 1;

    /// <inheritdoc/>
    public override string Name => "auto";

    /// <inheritdoc/>
    public override string Description => "Chooses between model and adaptive, and hands over when the other would do better";

    /// <inheritdoc/>
    public override int Revision => OwnRevision + Adaptive.Revision + Model.Revision;

    /// <inheritdoc/>
    public override bool CanRunLive => true;

    internal override bool CanPause => true;

    internal override bool CanUseConditions => true;

    /// <summary>Its options are those of <c>auto</c>. Only it can honour them, so a run that sets one stays with it.</summary>
    internal Adaptive Adaptive { get; init; } = new();

    internal Model Model { get; } = new();

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> GetSettings() =>
        [.. Adaptive.GetSettings().Select(setting => setting.Within(changed => this with { Adaptive = (Adaptive)changed }))];

    /// <summary>Makes the optimizer for a long run. Only a <see cref="Tracker"/> knows the budget, and can hand over.</summary>
    public override Optimizer CreateOptimizer(OptimizerContext context) =>
        context is { Live: false, MaxStep: null, Conditions: [] }
            ? Adaptive.CreateOptimizer(context)
            : Model.CreateOptimizer(context);
}
