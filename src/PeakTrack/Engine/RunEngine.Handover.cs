using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

// A fresh optimizer takes over the run, with its data, its ids, its optima, the trials that are out and the machine's position.
internal sealed partial class RunEngine
{
    /// <summary>The data for the next optimizer, each reading with the number of changes seen before it.</summary>
    private readonly List<(Reading Reading, long Changes)> _readings = [];
    private long _handedOverAt;

    /// <summary>How many of the latest readings are kept for a handover that the caller will ask for.</summary>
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

    private bool MaySwitch => _run.Choice is { IsFinal: false };

    /// <summary>A run that will have no handover keeps no readings.</summary>
    private int ReadingsNeeded => MaySwitch ? Math.Max(ReadingsKept, AutoChoice.ReadingsKept) : ReadingsKept;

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
        _handedOverAt = Evaluations;
        ForgetOldReadings();
        StartSource(inheritance);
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

    /// <summary>Lets <see cref="Auto"/> choose again, and hands over if it takes the other algorithm.</summary>
    private void ReviewChoice()
    {
        int kept = ReadingsNeeded;
        if (_run.Choice!.Review(_source, Evaluations, _trials.Pending, _readings))
        {
            bool wasStill = _source.IsStill;
            _source.SurveyOutOfTurn();
            var inheritance = Inheritance.Of(GetResult(), Setup.Space, Setup);
            _run.Switch(inheritance);

            // The next optimizer would not look for the changes that were announced.
            _readings.RemoveRange(0, Math.Max(0, _readings.Count - kept));
            _readings.RemoveAll(old => Setup.Options.Informed && old.Changes < Changes);
            StartSource(inheritance);
            if (!wasStill)
            {
                _run.Optima.Inherited.DoubtAll(Evaluations);
            }
        }

        if (!MaySwitch)
        {
            ForgetOldReadings();
        }
    }

    private void StartSource(Inheritance inheritance)
    {
        _source = ProposalSource.Start(_run, inheritance.Starts);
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

    private void Remember(in Reading reading, long changes)
    {
        if (ReadingsNeeded > 0)
        {
            // A round's answers are kept in the order of their ids, so that the order of the tells cannot matter.
            int place = _readings.Count;
            while (place > 0 && reading.Trial > 0 && _readings[place - 1].Reading.Trial > reading.Trial)
            {
                place--;
            }

            _readings.Insert(place, (reading.Copy(), changes));

            // Seldom, as it moves all the others.
            if (_readings.Count / 2 > ReadingsNeeded)
            {
                ForgetOldReadings();
            }
        }
    }

    private void ForgetOldReadings() => _readings.RemoveRange(0, Math.Max(0, _readings.Count - ReadingsNeeded));
}
