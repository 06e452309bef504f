using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>The latest readings of a run's conditions, and their translation for the optimizer. A cycle's phase is one more.</summary>
internal sealed class RunConditions(TrackerOptions options, RunClock clock)
{
    /// <summary>The answers to the trials up to this one are older news than <see cref="Latest"/>.</summary>
    private long _saidAfter;

    /// <summary>The measured conditions, and then the cycle.</summary>
    public IReadOnlyList<Variable> All { get; } =
        options.Cycle is { } period ? [.. options.Context, Variable.Angle("cycle", 0, period)] : [.. options.Context];

    public bool Exist => All.Count > 0;

    /// <summary>A reading of each measured condition, in the user's units; NaN where there is none. It is never altered.</summary>
    public double[] Latest { get; private set; } = [.. options.Context.Select(_ => double.NaN)];

    /// <summary>Whether the caller has ever said what the conditions are. The rows of a table do not say so.</summary>
    public bool AreKnown { get; private set; } = options.Context.Count == 0;

    /// <summary>Takes the caller's word on the conditions, given when <paramref name="asked"/> trials had gone out.</summary>
    public void Say(double[] context, long asked) => (Latest, AreKnown, _saidAfter) = (context, true, asked);

    /// <summary>Takes the conditions of a reading that answers no open trial.</summary>
    public void Observe(in Reading reading, bool isPast, long asked)
    {
        if (reading.Context is { } context && !isPast)
        {
            Say(context, asked);
        }
        else if (!AreKnown)
        {
            Latest = reading.Context ?? Latest;
        }
    }

    public void HandOut(OpenTrial trial) => (trial.Context, _saidAfter) = (Latest, Math.Min(_saidAfter, trial.Id - 1));

    /// <summary>An answer that only repeats its ask's conditions is no news. One with conditions of its own is.</summary>
    public void Compare(in Reading answer, OpenTrial trial)
    {
        if (answer.Context is { } context && !context.SequenceEqual(trial.Context))
        {
            _saidAfter = Math.Min(_saidAfter, trial.Id - 1);
        }
    }

    /// <summary>Takes the conditions of an answer, as that goes to the optimizer.</summary>
    public void Tell(in Reading answer)
    {
        if (answer.Context is { } context && answer.Trial > _saidAfter)
        {
            (Latest, AreKnown) = (context, true);
        }
    }

    /// <param name="context">The readings, or null for none. A question may add the cycle's phase.</param>
    /// <param name="time">The run's time, which otherwise gives the phase.</param>
    public double[] ToBox(double[]? context, double time)
    {
        double[] box = Exist ? new double[All.Count] : [];
        for (int j = 0; j < box.Length; j++)
        {
            double reading = j < context?.Length ? context[j] : j < Latest.Length ? double.NaN : time + clock.Origin;
            box[j] = BoxMap.OfCondition(All[j], reading);
        }

        return box;
    }

    /// <summary>Whether each condition differs by at most so many percent of its range. A missing one is like no other.</summary>
    public bool AreAlike(double[] a, double[] b, double within) => Enumerable.Range(0, All.Count).All(j => All[j].Kind switch
    {
        VariableKind.Choice => a[j] == b[j],
        VariableKind.Angle => Math.Abs(Math.IEEERemainder(a[j] - b[j], Optimizer.BoxSize)) <= within,
        _ => Math.Abs(a[j] - b[j]) <= within,
    });

    public void Transfer(Checkpoint checkpoint) =>
        (Latest, AreKnown, _saidAfter) = (checkpoint.Keep([.. Latest]), checkpoint.Keep(AreKnown), checkpoint.Keep(_saidAfter));
}
