namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Decides when a climber tries the models on its hill. That costs a gradient, so refuted attempts grow rarer.</summary>
internal sealed class LocalModelSchedule(Setup setup)
{
    /// <summary>
    /// After a refusal they are tried again when the steps have shrunk to this share, or after twice as many steps.
    /// </summary>
    private const double RetryShrinkage = 0.3;
    private const int FirstPause = 4, MostDoublings = 10;

    /// <summary>One attempt in so many uses the wide stencil, which sees through a simulator's numerical jitter.</summary>
    private const int AttemptsPerWide = 3;

    /// <summary>Ground that was smooth within some radius is taken to be so within this many times that, after a change.</summary>
    private const double SmoothReach = 2;

    /// <summary>The shares of dips above which an attempt is pointless, and below which the ground is surely smooth.</summary>
    private const double Rough = 0.1, Smooth = 0.02;

    /// <summary>A broad strategy is there to pass over small hills, so it keeps sampling down to this radius.</summary>
    private const double BroadRadius = 1;

    private double _smoothWithin, _retryBelow;
    private int _refusals, _retryAt;

    /// <summary>Whether they have had their last word on the place where the climber stands.</summary>
    public bool HasEndedHere { get; set; }

    public Stencil AttemptStencil => _refusals % AttemptsPerWide == AttemptsPerWide - 1 ? Stencil.Wide : Stencil.Forward;

    /// <summary>Forgets that the hill was smooth.</summary>
    public void Forget() => _smoothWithin = 0;

    public void Begin() => (_retryBelow, _refusals, _retryAt, HasEndedHere) = (double.PositiveInfinity, 0, 0, false);

    public void NoteSmooth(double radius) => _smoothWithin = Math.Max(_smoothWithin, radius);

    public bool NeedsNoAttempt(double radius) =>
        setup.CanModel && radius <= SmoothReach * _smoothWithin && !setup.Reliability.IsLow;

    public bool IsAttemptDue(EvolutionStrategy strategy, int steps)
    {
        bool smooth = strategy.IsBroad
            ? strategy.Roughness.Dips < Smooth && strategy.Radius <= BroadRadius
            : strategy.Roughness.Dips < Rough;
        if (!setup.CanModel || !smooth || strategy.Latest.IsFlat || (strategy.Radius >= _retryBelow && steps < _retryAt))
        {
            return false;
        }

        if (setup.Reliability.AllowsAttempt())
        {
            return true;
        }

        Postpone(strategy, steps);
        return false;
    }

    /// <summary>Whether the models should look at the place where the samples have come to rest.</summary>
    public bool WantsFinalAttempt(Roughness roughness) => setup.CanModel && !HasEndedHere && !roughness.HasRipples
        && (!setup.Reliability.IsLow || setup.HasConstraints || roughness.Dips < Smooth);

    public void Postpone(EvolutionStrategy strategy, int steps)
    {
        _retryBelow = RetryShrinkage * Math.Min(_retryBelow, strategy.Radius);
        _retryAt = steps + (FirstPause << Math.Min(_refusals++, MostDoublings));
    }
}
