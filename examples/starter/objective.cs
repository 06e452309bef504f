// An objective for `peaktrack run`. It reads one point a line, and prints one value a line.
#:property PublishAot=false
#:property TreatWarningsAsErrors=false
using System.Globalization;

int calls = 0;

// Put your own function here. It gets a value for each --var, in their order.
double Objective(double[] point)
{
    // Three hills that move, and rise and sink, after every 5,000 calls.
    int moves = calls++ / 5000;
    double Hill(double x, double y, double phase)
    {
        double angle = (0.2 * moves) + phase;
        double dx = point[0] - x - (8 * Math.Cos(angle)), dy = point[1] - y - (8 * Math.Sin(angle));
        return 60 + (8 * Math.Sin(2 * angle)) - Math.Sqrt((dx * dx) + (dy * dy));
    }

    return Math.Max(Hill(25, 30, 0), Math.Max(Hill(70, 25, 2.1), Hill(55, 75, 4.2)));
}

// Numbers go in and out with a decimal point. Print anything else to Console.Error.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
while (Console.ReadLine() is { } line)
{
    Console.WriteLine(Objective(Array.ConvertAll(line.Split(' '), double.Parse)));
}
