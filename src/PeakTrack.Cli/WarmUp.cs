using PeakTrack.Cli.Link;
using PeakTrack.Cli.Output;

namespace PeakTrack.Cli;

/// <summary>
/// A small run spends most of its time loading and compiling code. A spare core does that on a dummy run, while the command
/// line is read and the user's program starts.
/// </summary>
internal static class WarmUp
{
    /// <summary>Enough for each algorithm to have used most of its code; the model drops samples only when it is full.</summary>
    private const int Evaluations = 30, EvaluationsOfModel = 80;

    /// <param name="args">The command line, from which it guesses the algorithm. A wrong guess only loses the head start.</param>
    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1)
        {
            bool isModel = Array.Exists(args, word => word is "model" or "--algorithm=model" or "--live");
            new Thread(isModel ? RunModel : RunAdaptive) { IsBackground = true }.UnsafeStart();
        }
    }

    private static void RunAdaptive()
    {
        TrackerOptions options = new() { Algorithm = new Adaptive(), Budget = Evaluations, Seed = 1 };
        TrackerResult result = Tracker.Minimize(x => x[0] * x[0], SearchSpace.Cube(2, -1, 1), options);
        _ = Reply.Trim("1\n"u8);
        _ = Json.Line(writer => writer.WriteString("algorithm", result.Algorithm));
    }

    private static void RunModel()
    {
        int calls = 0;
        TrackerOptions options = new() { Algorithm = new Model(), Budget = EvaluationsOfModel, Seed = 1 };
        _ = Tracker.Minimize(x => (x[0] * x[0]) + (1e-3 * calls++), SearchSpace.Cube(1, -1, 1), options);
    }
}
