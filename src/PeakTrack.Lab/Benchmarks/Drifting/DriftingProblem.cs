namespace PeakTrack.Lab;

/// <summary>The problems of <see cref="Drifting"/>, and their groups.</summary>
public enum DriftingProblem
{
    /// <summary>Both groups.</summary>
    All,

    /// <summary>The Hartmann and Styblinski problems, on which algorithms may be tuned.</summary>
    Tuning,

    /// <summary>The others, which are kept for judging an algorithm that was not tuned on them.</summary>
    HeldOut,

    /// <summary>Hartmann's function of three variables, of which the last is time.</summary>
    Hartmann3InTime,

    /// <summary>The Styblinski-Tang function of four variables, moved along an orbit.</summary>
    StyblinskiInOrbit,

    /// <summary>Hartmann's function of six variables, of which the last is time.</summary>
    Hartmann6InTime,

    /// <summary>Hartmann's function of six variables, moved along an orbit.</summary>
    Hartmann6InOrbit,

    /// <summary>Three hills in two variables, on paths of their own, that take turns at being the highest.</summary>
    Rivals,

    /// <summary>Five stretched hills in four variables, each with its own path and rhythm.</summary>
    Crowd,

    /// <summary>Three cones in three variables, which overtake each other.</summary>
    Cones,

    /// <summary>Two heavy-tailed hills in three variables that stand still, and jump three times.</summary>
    Jump,

    /// <summary>A narrow, curved valley in three variables, upside down, that slides.</summary>
    Valley,

    /// <summary>A slow bowl in three variables, on a level that swings by several times its depth.</summary>
    Tide,

    /// <summary>A hill in five variables with tiny values, whose gain swings sixfold.</summary>
    Gain,

    /// <summary>A rippled bowl in two variables, on a fast path.</summary>
    Ripples,

    /// <summary>Ten variables of very unequal weight, whose optimum is often on a bound.</summary>
    Edge,
}
