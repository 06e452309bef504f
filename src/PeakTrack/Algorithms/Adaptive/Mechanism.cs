namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The mechanisms that the option <c>without</c> can switch off, for ablations.</summary>
internal enum Mechanism
{
    None,
    Contests,
    Surprise,
    Outcrop,
    Neighbour,
    Cross,
    Memory,
    Shape,
    Roughness,
    Prediction,
    Rhythm,
    Averaging,
    Models,
    Retest,
    Trend,
    Pursuit,
    Walls,
    Sweep,
    Deepening,
    Floors,
}
