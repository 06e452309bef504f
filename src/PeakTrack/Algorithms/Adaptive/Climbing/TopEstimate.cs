namespace PeakTrack.Algorithms.Adaptive;

/// <summary>What a local search expects of its top.</summary>
/// <param name="Radius">How far it may be.</param>
/// <param name="Gain">How much higher it may be.</param>
/// <param name="IsTravelling">Whether the search is on a slope that is long for its steps, so that both may be too low.</param>
internal readonly record struct TopEstimate(double Radius, double Gain, bool IsTravelling);
