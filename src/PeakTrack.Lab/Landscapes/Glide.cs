using System.Numerics;

namespace PeakTrack.Lab.Landscapes;

/// <summary>Numbers on a straight way from one environment's values to the next one's.</summary>
internal sealed class Glide<T>(Vector<T>[] from, Vector<T>[] to)
{
    public Vector<T>[] Now { get; } = [.. from];

    public void MoveTo(T progress)
    {
        Vector<T>[] now = Now, start = from, end = to;
        for (int i = 0; i < now.Length; i++)
        {
            now[i] = start[i] + ((end[i] - start[i]) * progress);
        }
    }
}
