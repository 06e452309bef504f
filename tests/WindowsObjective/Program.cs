// The objective of WindowsTests, since Wine has no Python. Its values are those of Core/objective.py, to the bit.
using System.Diagnostics;
using System.Globalization;

const int ControlCExit = unchecked((int)0xC000013A);
string mode = args[0];
if (mode == "sleep")
{
    Thread.Sleep(TimeSpan.FromMinutes(10));
}

while (Console.ReadLine() is { } line)
{
    double[] point = [.. line.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)), 0];
    (double x, double y, double c) = (point[0], point[1], point[2]);
    if (mode == "crash" && x > 4)
    {
        return 3;
    }

    if (mode == "hang" && x > 4)
    {
        // The child inherits standard error, so a test that reads it to its end would wait for a survivor.
        using var child = Process.Start(Environment.ProcessPath!, "sleep");
        Console.Error.WriteLine("hanging");
        child.WaitForExit();
    }

    if (mode == "interrupted" && x > 4)
    {
        Console.Error.WriteLine("leaving");
        return ControlCExit;
    }

    if (mode == "leave")
    {
        // Closed before the answer, so that the next point is sure to meet a broken pipe.
        new Microsoft.Win32.SafeHandles.SafeFileHandle(Native.GetStdHandle(Native.StandardInput), ownsHandle: true).Dispose();
    }

    (double a, double b) = ((x * x) + y - 11, x + (y * y) - 7);
    Console.WriteLine(((a * a) + (b * b) + (c * c)).ToString(CultureInfo.InvariantCulture));
    if (mode == "leave")
    {
        return 3;
    }
}

return 0;

internal static class Native
{
    public const int StandardInput = -10;

    [System.Runtime.InteropServices.DllImport("kernel32")]
    public static extern nint GetStdHandle(int which);
}
