namespace PeakTrack.Algorithms.Adaptive;

/// <summary>Chooses a descent's stencil: the cheapest that still leads to steps which gain.</summary>
internal sealed class StencilSchedule(Slopes slopes)
{
    /// <summary>In lengths of the stencil: the steps too short for forward slopes to resolve, and for two-sided ones.</summary>
    private const double ForwardResolution = 10, TwoSidedResolution = 0.01;

    /// <summary>So many such steps in a row are no progress.</summary>
    private const int MostSmallSteps = 2;

    /// <summary>
    /// A step of this many forward stencils has proved their slopes; one of that share of the wide stencil is a long one.
    /// </summary>
    private const double Proving = 1000, Long = 0.1;

    private int _smallSteps;

    public Stencil Stencil { get; private set; }

    /// <summary>The finest stencil that serves on this hill.</summary>
    public Stencil Finest { get; private set; }

    /// <summary>Whether forward slopes have predicted something, so that tiny steps resolve the function.</summary>
    public bool IsResolved { get; private set; }

    public double Step => slopes.StepOf(Stencil);

    public void Begin(Stencil finest) => (Stencil, Finest, IsResolved, _smallSteps) = (finest, finest, false, 0);

    public void NotePrediction() => IsResolved |= Stencil == Stencil.Forward;

    public void Move(Stencil stencil) => (Stencil, _smallSteps) = (stencil, 0);

    /// <summary>Notes a step that gained, and returns whether the stencil still makes progress.</summary>
    public bool NoteStep(double length)
    {
        IsResolved |= Stencil == Stencil.Forward && length > Proving * Step;
        _smallSteps = length < Step * (Stencil == Stencil.Forward ? ForwardResolution : TwoSidedResolution) ? _smallSteps + 1 : 0;
        if (Stencil == Stencil.Wide && length > Long * Step)
        {
            // It has left the place where the finer ones failed.
            Stencil = Finest = IsResolved ? Finest : Stencil.Wide;
        }

        return _smallSteps <= (Stencil == Stencil.Wide ? 0 : MostSmallSteps);
    }
}
