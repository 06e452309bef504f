namespace PeakTrack.Lab.Experiments;

/// <summary>How an algorithm is run: the switches that a file sets at its top, and an algorithm's section can replace.</summary>
internal readonly record struct RunMode(bool Informed, bool Live)
{
    public const string InformedKey = "informed", LiveKey = "live";

    public static readonly string[] Keys = [InformedKey, LiveKey];

    public RunMode With(string key, bool value) => key == LiveKey ? this with { Live = value } : this with { Informed = value };
}
