using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli;

/// <summary>
/// A small run spends most of its time loading and compiling code. A spare core does that on a dummy run, while the command
/// line is read and the user's program starts.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(RunDummy) { IsBackground = true }.UnsafeStart();
        }
    }

    private static void RunDummy()
    {
        TrackerResult result = Tracker.Minimize(x => x[0] * x[0], SearchSpace.Cube(2, -1, 1), new() { Budget = 30, Seed = 1 });
        _ = Reply.Trim("1\n"u8);
        _ = Json.Line(writer => writer.WriteString("algorithm", result.Algorithm));
    }
}
