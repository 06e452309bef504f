namespace PeakTrack.Algorithms.Model;

/// <summary>Why a point was asked for.</summary>
internal enum Purpose
{
    /// <summary>It is the best known setting, or on the way to it; or the optimizer did not ask.</summary>
    Hold,

    /// <summary>To learn about the ground near that setting.</summary>
    Refine,

    /// <summary>To learn about other ground.</summary>
    Explore,

    /// <summary>To see whether readings that keep failing come back elsewhere.</summary>
    Retreat,
}

/// <summary>One measurement.</summary>
/// <param name="Point">Where it was made.</param>
/// <param name="Values">The objective, and then each constraint; NaN for one that was not read.</param>
/// <param name="Time">When it was made, on the run's clock.</param>
/// <param name="Number">How many came before it.</param>
/// <param name="Epoch">How many jumps came before it.</param>
internal sealed record Sample(double[] Point, double[] Values, double Time, long Number, long Epoch)
{
    /// <summary>The point that was proposed for its trial; empty if the optimizer did not ask for it.</summary>
    public double[] Asked { get; init; } = [];

    /// <summary>The inputs that were read and not set.</summary>
    public double[] Conditions { get; init; } = [];

    public Purpose Purpose { get; init; }

    /// <summary>The objective's standard error, if that was told.</summary>
    public double Sigma { get; init; }

    public double Objective => Values[0];

    public bool Failed => Objective == Score.Failed;

    /// <summary>Its rank among others: feasible ones by value, and then the rest by violation.</summary>
    public double Merit { get; } = Score.Of(Values[0], Values.Skip(1).Sum(value => value > 0 ? value : 0));

    public bool IsAt(ReadOnlySpan<double> point) => point.SequenceEqual(Point);

    /// <summary>Whether it answers the request for a point, however exactly that was applied.</summary>
    public bool Answers(double[]? request) => request is not null && request.AsSpan().SequenceEqual(Asked);
}

internal static class SampleCheckpoints
{
    public static Sample? Keep(this Checkpoint checkpoint, Sample? sample)
    {
        if (!checkpoint.Keep(sample is not null))
        {
            return null;
        }

        Sample from = (checkpoint.IsLoading ? null : sample) ?? new([], [0], 0, 0, 0);
        (double[] point, double[] values) = (checkpoint.Keep(from.Point), checkpoint.Keep(from.Values));
        return new(point, values, checkpoint.Keep(from.Time), checkpoint.Keep(from.Number), checkpoint.Keep(from.Epoch))
        {
            Asked = checkpoint.Keep(from.Asked),
            Conditions = checkpoint.Keep(from.Conditions),
            Sigma = checkpoint.Keep(from.Sigma),
            Purpose = (Purpose)checkpoint.Keep((int)from.Purpose),
        };
    }

    public static void Keep(this Checkpoint checkpoint, List<Sample> samples) =>
        checkpoint.Keep(samples, sample => checkpoint.Keep(sample)!);
}
