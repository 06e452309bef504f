using System.Runtime.InteropServices;

namespace PeakTrack.Cli.Output;

/// <summary>Notices that standard output has lost its reader. .NET hides that, and a quiet run may not write again.</summary>
internal static class OutputPipe
{
    private const int StandardOutput = 1, Interrupted = 4;

    /// <summary>The events of poll. Some systems report nothing unless one is asked for, and no pipe has the first.</summary>
    private const short PriorityData = 0x80, Error = 0x08, HungUp = 0x10;

    /// <summary>A client may close our output before our input, and what it has sent by then must still be read.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly CancellationTokenSource Lost = new();

    public static CancellationToken Watch()
    {
        if (Console.IsOutputRedirected && !OperatingSystem.IsWindows())
        {
            new Thread(Wait) { IsBackground = true, Name = "PeakTrack output" }.Start();
        }

        return Lost.Token;
    }

    private static void Wait()
    {
        PollRequest request = new() { Descriptor = StandardOutput, Wanted = PriorityData, Happened = 0 };
        int ready;
        do
        {
            ready = Poll(ref request, 1, Timeout.Infinite);
        }
        while (ready < 0 && Marshal.GetLastPInvokeError() == Interrupted);

        if ((request.Happened & (Error | HungUp)) != 0)
        {
            Lost.CancelAfter(Grace);
        }
    }

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
