using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

// A fresh optimizer takes over the run, with its data, its ids, its optima, the trials that are out and the machine's position.
internal sealed partial class RunEngine
{
    /// <summary>The data for the next optimizer, each reading with the number of changes seen before it.</summary>
    private readonly List<(Reading Reading, long Changes)> _readings = [];
    private long _handedOverAt;

    /// <summary>How many of the latest readings are kept for a handover. A run that will have none keeps none.</summary>
    public int ReadingsKept
    {
        get;
        set
        {
            field = value;
            ForgetOldReadings();
            _readings.TrimExcess();
        }
    }

    /// <summary>Has a fresh optimizer of that algorithm go on from what the run has found so far.</summary>
    public void HandOver(Algorithm next)
    {
        _source.SurveyOutOfTurn();
        HandOver(next,
            Inheritance.Of(GetResult(), Setup.Space, Setup with { Options = Setup.Options with { Algorithm = next } }));
    }

    public void HandOver(Algorithm next, Inheritance inheritance)
    {
        _run.HandOver(next, inheritance);
        (_source, _handedOverAt) = (ProposalSource.Start(_run, inheritance.Starts), Evaluations);
        ForgetOldReadings();
        foreach ((Reading reading, long changes) in _readings)
        {
            _source.Observe(reading with { Trial = 0 });

            // Under noise the inherited best is an estimate, which no single lucky value should displace.
            if (changes == Changes && inheritance.Best is null)
            {
                _run.Best.ConsiderUnasked(reading);
            }
        }

        CatchUp();
    }

    /// <summary>The run's clock, for a handover that goes through the recorded times again.</summary>
    public RunClock Clock => _run.Clock;

    /// <summary>The run's time of a reading that answers no open trial.</summary>
    /// <param name="reading">The reading as it was told.</param>
    /// <param name="tick">Its time if it has none.</param>
    /// <param name="imported">Whether it is a row of a table, which does not say what time it is now.</param>
    public double Date(in Reading reading, long tick, bool imported) =>
        imported ? _run.Clock.DateRow(reading.Time) : _run.Clock.DateObservation(tick, reading.Time);

    /// <summary>Keeps a reading that is counted already, and gives it as an optimizer gets it, unless out of bounds.</summary>
    /// <param name="reading">The reading as it was told.</param>
    /// <param name="time">Its time on the run's clock.</param>
    /// <param name="changes">The number of changes seen before it.</param>
    public Reading? Recall(in Reading reading, double time, long changes)
    {
        if (!Setup.Space.Contains(reading.Point, "An observation"))
        {
            return null;
        }

        Reading used = reading with { Point = Setup.Space.Tidy(reading.Point) };
        if (ChoosesWhenAsked && changes == Changes)
        {
            _run.Measured.Add(used, expected: double.NaN, time);
        }

        (used.Trial, used.Time) = (0, time);
        Remember(used, changes);
        return used;
    }

    private void Remember(in Reading reading, long changes)
    {
        if (ReadingsKept > 0)
        {
            _readings.Add((reading.Copy(), changes));

            // Seldom, as it moves all the others.
            if (_readings.Count / 2 > ReadingsKept)
            {
                ForgetOldReadings();
            }
        }
    }

    private void ForgetOldReadings() => _readings.RemoveRange(0, Math.Max(0, _readings.Count - ReadingsKept));
}
