using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace PeakTrack.Cli.Link;

/// <summary>
/// A running program and its two pipes. Reading has a time limit and stays on the caller's thread: handing each answer over
/// from another thread would cost more than the round trip itself.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly Stream _input, _output;
    private readonly int? _outputDescriptor;
    private readonly ProcessFamily _family;
    private Task<int>? _reading;
    private bool _isAsked;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ChildProcess(ProcessStartInfo start)
    {
        _process = Process.Start(start)!;
        (_input, _output) = (_process.StandardInput.BaseStream, _process.StandardOutput.BaseStream);
        _family = new ProcessFamily(_process, _input, _output);
        if (!OperatingSystem.IsWindows() && (_input, _output) is (PipeStream input, PipeStream output))
        {
            // On Unix a PipeStream goes through the socket library, which is slow to load and to call.
            _outputDescriptor = (int)output.SafePipeHandle.DangerousGetHandle();
            (_input, _output) = (Direct(input.SafePipeHandle, FileAccess.Write), Direct(output.SafePipeHandle, FileAccess.Read));
        }
        else if (_input is FileStream buffered)
        {
            // On Windows, a line that a dead program did not take would stay in the buffer, and make closing it throw.
            _input = Direct(buffered.SafeFileHandle, FileAccess.Write);
        }
    }

    /// <summary>What it has printed.</summary>
    public LineBuffer Lines { get; } = new(Reply.LongestLine);

    /// <summary>Whether it can print nothing more.</summary>
    public bool IsSilent { get; private set; }

    public int ExitStatus => _process.ExitCode;

    /// <summary>Whether its exit status is that of SIGHUP, SIGINT, SIGTERM or Windows' STATUS_CONTROL_C_EXIT.</summary>
    public bool WasInterrupted => ExitStatus is 128 + 1 or 128 + 2 or 128 + 15 or unchecked((int)0xC000013A);

    private bool HasEndedWell => _process.HasExited && _process.ExitCode == 0;

    public bool WaitForExit(int milliseconds) => _process.WaitForExit(milliseconds);

    public void Send(ReadOnlySpan<byte> line)
    {
        try
        {
            _input.Write(line);
            _input.Flush();
        }
        catch (IOException)
        {
            // It has ended or does not read. Its output and its exit status tell which.
        }
    }

    public void CloseInput()
    {
        _input.Dispose();
        _process.StandardInput.BaseStream.Dispose();
    }

    /// <summary>Waits at most that long for more output.</summary>
    public void Listen(int milliseconds)
    {
        // Its own children may hold the pipe open after it has ended.
        if (!Read(milliseconds) && _process.HasExited && !Read(0))
        {
            IsSilent = true;
        }
    }

    /// <summary>Lets several programs have their grace at once, before each is disposed.</summary>
    public void AskToStop()
    {
        if (!HasEndedWell)
        {
            _family.AskToStop();
            _isAsked = true;
        }
    }

    /// <summary>Ends it with its children and its orphans, unless it has ended well by itself.</summary>
    public void Dispose()
    {
        if (_isAsked || !HasEndedWell)
        {
            _family.End();
            _process.WaitForExit(TimeSpan.FromSeconds(5));
        }

        CloseInput();
        _output.Dispose();
        _process.StandardOutput.Dispose();
        _process.Dispose();
    }

    private static FileStream Direct(SafeHandle pipe, FileAccess access) =>
        new(new SafeFileHandle(pipe.DangerousGetHandle(), ownsHandle: false), access, bufferSize: 0);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private bool Read(int milliseconds)
    {
        int count;
        if (_outputDescriptor is { } descriptor)
        {
            PollRequest request = new(descriptor, Events: 1, Returned: 0);
            if (Poll(ref request, 1, milliseconds) <= 0)
            {
                return false;
            }

            count = _output.Read(Lines.Room().Span);
        }
        else
        {
            _reading ??= _output.ReadAsync(Lines.Room()).AsTask();
            if (!_reading.Wait(Math.Max(milliseconds, 20)))
            {
                return false;
            }

            (count, _reading) = (_reading.Result, null);
        }

        Lines.Added(count);
        IsSilent = count == 0;
        return true;
    }

    /// <summary>POSIX's struct pollfd; the event 1 is POLLIN.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private record struct PollRequest(int Descriptor, short Events, short Returned);
}
