namespace PeakTrack.Lab;

/// <summary>The machines of <see cref="Plants"/>, and their groups.</summary>
public enum PlantProblem
{
    /// <summary>Both groups.</summary>
    All,

    /// <summary>The first eight machines, on which algorithms may be tuned.</summary>
    Tuning,

    /// <summary>The others, which are kept for judging an algorithm that was not tuned on them.</summary>
    HeldOut,

    /// <summary>A stirred reactor, whose limit on an impurity binds.</summary>
    Reactor,

    /// <summary>A wind turbine, whose power swings with the wind.</summary>
    Turbine,

    /// <summary>A bottling line on flat ground between cliffs.</summary>
    Filler,

    /// <summary>A laser's doubling crystal, whose narrow peak creeps.</summary>
    Doubler,

    /// <summary>A paper machine that stands at its top.</summary>
    PaperMachine,

    /// <summary>An engine that starts far from its best.</summary>
    Engine,

    /// <summary>A rotor whose unbalance drifts unmeasured.</summary>
    Rotor,

    /// <summary>A vibrating sieve with two resonances that trade places.</summary>
    Sieve,

    /// <summary>A lathe.</summary>
    Lathe,

    /// <summary>A solar trough.</summary>
    Trough,

    /// <summary>A processor.</summary>
    Processor,

    /// <summary>A coupler into an optical fibre.</summary>
    Fibre,

    /// <summary>A fermenter.</summary>
    Fermenter,

    /// <summary>An ion source.</summary>
    IonSource,

    /// <summary>A magnet with shim coils.</summary>
    Magnet,

    /// <summary>A steered antenna.</summary>
    Antenna,
}
