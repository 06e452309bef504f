namespace PeakTrack.Algorithms.Model;

/// <summary>What can be said of a live machine's readings without the model's help, and whether they make sense at all.</summary>
internal sealed class Instruments(Belief belief, History history, int constraints)
{
    /// <summary>So many readings in a row that fail, or that are the very same, stop the tuning.</summary>
    private const int MostFailures = 3, MostEqual = 6;

    /// <summary>Equal readings mean a frozen sensor only after this many of which no two in a row were equal.</summary>
    private const int Lively = 12;

    /// <summary>The margin inside each limit, in deviations. What each breach adds fades by a factor with each reading.</summary>
    private const double LeastMargin = 3;
    private const double MarginForEachBreach = 1.5;
    private const double BreachMemory = 0.995;

    /// <summary>A reading is a breach if it is beyond its limit by this many deviations of the noise.</summary>
    private const double BeyondNoise = 2;

    /// <summary>There is no signal if, of at least so many readings, none was this many deviations of the noise from 0.</summary>
    private const int DarkReadings = 30;
    private const double Visible = 5;

    /// <summary>What is left of the scatter after one more repeat, and how many times the scatter a plain loss is.</summary>
    private const double ScatterMemory = 0.9, Plain = 12;

    /// <summary>
    /// For each constraint, the one value that it has read wherever it held: NaN before any, and infinity after two.
    /// </summary>
    private readonly double[] _onlyValues = [.. Enumerable.Repeat(double.NaN, constraints)];
    private double _brightest, _breaches, _latest = double.NaN;
    private long _equal, _unequal, _repeats;

    /// <summary>The latest reading of a held setting.</summary>
    private Sample? _held;

    /// <summary>The readings in a row that failed or tripped a flag.</summary>
    public int Failures { get; private set; }

    /// <summary>The readings in a row that breached a limit.</summary>
    public int Breaches { get; private set; }

    /// <summary>Whether the machine has never read anything but noise, so that there is no output to protect.</summary>
    public bool IsDark => history.Count >= DarkReadings
        && _brightest <= Visible * Math.Sqrt(belief.Objective.NoiseVariance) * belief.Objective.Warp.Knee;

    /// <summary>Whether a noisy reading has just repeated itself.</summary>
    public bool MayBeFrozen => _equal > 0 && _unequal >= Lively && Scatter > 0;

    public bool IsFrozen => MayBeFrozen && _equal >= MostEqual;

    /// <summary>Whether it is time, ever more seldom, to see if a frozen reading answers to a move.</summary>
    public bool IsNudgeDue => IsFrozen && long.IsPow2(_equal);

    /// <summary>See <see cref="Candidates.Judge"/>.</summary>
    public double Margin => LeastMargin + (MarginForEachBreach * _breaches);

    /// <summary>Why the readings cannot be tuned on; null if they can.</summary>
    public string? Fault =>
        Failures >= MostFailures ? $"The latest readings have all {(history.Samples[^1].Failed ? "failed" : "broken a limit")}"
        : IsFrozen ? "The reading has stopped changing"
        : null;

    /// <summary>
    /// Takes the latest sample, and says whether it is a mishap: it failed, or tripped a limit that gives no warning.
    /// </summary>
    public bool IsMishap(Sample sample, bool isTrial)
    {
        bool isMishap = sample.Failed || Trips(sample);
        _brightest = sample.Failed ? _brightest : Math.Max(_brightest, Math.Abs(sample.Objective));
        if (!isTrial)
        {
            return isMishap;
        }

        Failures = isMishap ? Failures + 1 : 0;
        if (!isMishap)
        {
            bool isEqual = sample.Objective == _latest;
            _unequal = isEqual ? _unequal : _equal > 0 ? 0 : _unequal + 1;
            (_equal, _latest) = (isEqual ? _equal + 1 : 0, sample.Objective);
            if (sample.Purpose == Purpose.Hold && !MayBeFrozen)
            {
                TakeHeld(sample);
            }
        }

        return isMishap;
    }

    /// <summary>By how much repeats of a held setting have lately differed at most.</summary>
    public double Scatter { get; private set; }

    /// <summary>Whether a probe has lost far more than repeats differ. A young model may take even that for noise.</summary>
    public bool IsPlainLoss(Sample probe) =>
        _repeats >= 2 && Scatter > 0 && _held!.Objective - probe.Objective > Plain * Scatter;

    /// <summary>Takes a trial's sample that the belief has got.</summary>
    public void CountBreach(Sample sample)
    {
        bool isBreach = belief.Processes.Skip(1)
            .Where((process, c) => process.Warp.Apply(sample.Values[1 + c]) > BeyondNoise * Math.Sqrt(process.NoiseVariance))
            .Any();
        _breaches = (BreachMemory * _breaches) + (isBreach && Breaches == 0 ? 1 : 0);
        Breaches = isBreach ? Breaches + 1 : 0;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        checkpoint.Keep(_onlyValues);
        _brightest = checkpoint.Keep(_brightest);
        (_held, Scatter, _repeats) = (checkpoint.Keep(_held), checkpoint.Keep(Scatter), checkpoint.Keep(_repeats));
        (_breaches, _latest) = (checkpoint.Keep(_breaches), checkpoint.Keep(_latest));
        (_equal, _unequal) = (checkpoint.Keep(_equal), checkpoint.Keep(_unequal));
        (Failures, Breaches) = (checkpoint.Keep(Failures), checkpoint.Keep(Breaches));
    }

    private void TakeHeld(Sample sample)
    {
        if (_held is not null && (sample.IsAt(_held.Point) || sample.Answers(_held.Asked)))
        {
            Scatter = Math.Max(ScatterMemory * Scatter, Math.Abs(sample.Objective - _held.Objective));
            _repeats++;
        }

        _held = sample;
    }

    private bool Trips(Sample sample)
    {
        bool trips = false;
        for (int c = 0; c < constraints; c++)
        {
            (double value, GaussianProcess process) = (sample.Values[1 + c], belief.Processes[1 + c]);
            if (value <= 0)
            {
                bool isFirst = double.IsNaN(_onlyValues[c]);
                process.IsMute = isFirst ? value == 0 : value == _onlyValues[c];
                _onlyValues[c] = isFirst || process.IsMute ? value : double.PositiveInfinity;
            }

            trips |= value > 0 && process.IsMute;
        }

        return trips;
    }
}
