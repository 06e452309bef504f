namespace PeakTrack.Engine;

/// <summary>
/// What every trial passes as it goes out, whoever proposed it and however often it goes out. It works in the user's units, after
/// all rounding. An optimizer learns of a point that was moved here as of one that was applied otherwise.
/// </summary>
internal sealed class ProposalGate(RunSetup setup, MachinePosition machine)
{
    private readonly StepLimit? _limit = StepLimit.Of(setup.Space, setup.Options);
    private readonly Region? _region = (Region?)setup.Space.Region;

    /// <summary>Whether it lets every point through that comes out of the <see cref="BoxMap"/>.</summary>
    public bool IsOpen => _limit is null;

    /// <inheritdoc cref="StepLimit.InBox"/>
    public double[]? MaxSteps => _limit?.InBox;

    /// <summary>Refuses to go on if no point at all can pass.</summary>
    public void RequirePassable()
    {
        double[] present = machine.Present;
        if (_limit is not null && !_limit.CanLeave(present))
        {
            throw new InputException($"The latest setting, {setup.Space.Describe(present)}, is more than one step "
                + "out of bounds. Bring it back and say so with 'at' or observe it there, or resume with wider bounds.");
        }

        if (_limit is not null && _region is not null && present.Length > 0 && KeepRules(present, [present]) is null)
        {
            throw new InputException($"The latest setting, {setup.Space.Describe(present)}, is more than one step from any "
                + "that keeps the rules. Bring it back and say so with 'at' or observe it there, or resume with other rules.");
        }
    }

    /// <summary>Moves a point to the nearest that may go out.</summary>
    /// <param name="point">The proposal.</param>
    /// <param name="before">The points that will go out before it, when a round is chosen ahead.</param>
    public void Pass(Span<double> point, IEnumerable<double[]> before)
    {
        if (_limit is not null)
        {
            // A trial that a move by hand has left far behind must not drag the machine back.
            IEnumerable<double[]> near = machine.Settings
                .Where(setting => !setting.IsOut || _limit.HaveCommonReach(setting.Point, machine.Present))
                .Select(setting => setting.Point);
            Pull(point, [.. near, .. before]);
        }
    }

    /// <summary>Whether a point may go out as it is.</summary>
    public bool Admits(double[] point)
    {
        double[] passed = [.. point];
        Pass(passed, before: []);
        return passed.SequenceEqual(point);
    }

    /// <summary>Whether a step gets any nearer to a target. It does not if it is too short for the numbers' last digit.</summary>
    public bool CanApproach(double[] target, double[] from)
    {
        double[] step = [.. target];
        Pull(step, from.Length > 0 ? [from] : []);
        return !step.SequenceEqual(from);
    }

    /// <summary>Where no point keeps the rules within a step of all the settings, the latest prevails.</summary>
    private void Pull(Span<double> point, double[][] settings)
    {
        if (_limit is not null && _region is not null && settings is [.., var latest])
        {
            double[] target = [.. point];
            (KeepRules(target, settings) ?? KeepRules(target, [latest]) ?? KeepRules(latest, [latest]))!.CopyTo(point);
        }
        else
        {
            _limit?.Pull(point, settings);
        }
    }

    /// <summary>A point near a target that keeps both the rules and the step limit; null if none is found.</summary>
    private double[]? KeepRules(double[] target, double[][] settings)
    {
        (double[] low, double[] high) = ([.. _region!.Low], [.. _region.High]);
        _limit!.Pull(low, settings);
        _limit.Pull(high, settings);
        if (_region.TryNearest(target, low, high, incumbent: settings[^1]) is not { } kept)
        {
            return null;
        }

        // This moves only the variables that no rule names.
        double[] point = [.. kept];
        _limit.Pull(point, settings);
        return _region.Shape.Holds(point) ? point : null;
    }
}
