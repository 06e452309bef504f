namespace PeakTrack.Lab.Measures;

/// <summary>
/// Watches a run step by step. A <see cref="Measure"/> that implements it is called too. A run without any pays nothing.
/// </summary>
internal interface IRunObserver
{
    /// <summary>Before the first environment of each problem. The meter is up to date at every later call.</summary>
    void RunBegan(ErrorMeter errors)
    {
    }

    /// <summary>Before the first evaluation of each environment, which is counted from 0.</summary>
    void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker)
    {
    }

    /// <summary>After each evaluation, before noise is added and the algorithm is told.</summary>
    /// <remarks>An infeasible point has the worst value.</remarks>
    void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
    }

    /// <summary>After the last evaluation of each environment, while the landscape is still unchanged.</summary>
    void EnvironmentEnded(int environment, Landscape landscape, Tracker tracker)
    {
    }
}
