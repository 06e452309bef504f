namespace PeakTrack.Lab;

/// <summary>Scores one run by looking at the tracker and the true landscape at the end of each environment.</summary>
public abstract class Measure
{
    /// <summary>Looks at the run just before a change, or at its end.</summary>
    public abstract void Observe(Landscape landscape, Tracker tracker);

    /// <summary>
    /// The figures of the whole run, each under its name in camel case; NaN where one is undefined. An experiment also calls it
    /// before any <see cref="Observe"/>, to learn the names.
    /// </summary>
    public abstract IEnumerable<KeyValuePair<string, double>> GetResults();
}
