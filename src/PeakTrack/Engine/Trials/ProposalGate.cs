namespace PeakTrack.Engine;

/// <summary>
/// What every trial passes as it goes out, whoever proposed it and however often it goes out. It works in the user's units, after
/// all rounding. An optimizer learns of a point that was moved here as of one that was applied otherwise.
/// </summary>
internal sealed class ProposalGate(RunSetup setup, MachinePosition machine)
{
    private readonly StepLimit? _limit = StepLimit.Of(setup.Space, setup.Options);

    /// <summary>Whether it lets every point through as it is.</summary>
    public bool IsOpen => _limit is null;

    /// <inheritdoc cref="StepLimit.InBox"/>
    public double[]? MaxSteps => _limit?.InBox;

    /// <summary>Refuses to go on if no point at all can pass.</summary>
    public void RequirePassable()
    {
        if (_limit is not null && !_limit.CanLeave(machine.Present))
        {
            throw new InputException($"The latest setting, {setup.Space.Describe(machine.Present)}, is more than one step "
                + "out of bounds. Bring it back and say so with 'at' or observe it there, or resume with wider bounds.");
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
            _limit.Pull(point, near.Concat(before));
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
        _limit?.Pull(step, [from]);
        return !step.SequenceEqual(from);
    }
}
