using System.Numerics;

namespace PeakTrack.Lab;

/// <summary>Numbers on a straight way from one environment's values to the next one's.</summary>
internal sealed class Glide(Vector<double>[] from, Vector<double>[] to)
{
    public Vector<double>[] Now { get; } = [.. from];

    public void MoveTo(double progress)
    {
        for (int i = 0; i < Now.Length; i++)
        {
            Now[i] = from[i] + ((to[i] - from[i]) * progress);
        }
    }
}
