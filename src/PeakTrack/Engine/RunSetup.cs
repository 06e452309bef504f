namespace PeakTrack.Engine;

/// <summary>The settings of a run, with its seed decided.</summary>
internal sealed record RunSetup(SearchSpace Space, Goal Goal, TrackerOptions Options, long Seed);
