namespace PeakTrack.Algorithms.Adaptive;

/// <summary>The plain mean of the first values, and after that a mean that forgets.</summary>
internal struct RunningMean(int memory)
{
    public int Count { get; private set; }

    public double Value { get; private set; }

    public void Add(double value)
    {
        Count = Math.Min(Count + 1, memory);
        Value += (value - Value) / Count;
    }
}
