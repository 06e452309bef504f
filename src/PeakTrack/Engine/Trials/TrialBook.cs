using PeakTrack.Algorithms;

namespace PeakTrack.Engine;

/// <summary>A trial that has been handed out and not told. Once it is told, the object serves the next trial.</summary>
internal sealed class OpenTrial(int dimension)
{
    public long Id { get; set; }

    /// <summary>In the user's units.</summary>
    public double[] Point { get; } = new double[dimension];

    /// <summary>Whether a change came while it was out. It can still be told, but teaches the optimizer nothing.</summary>
    public bool IsOvertaken { get; set; }

    /// <inheritdoc cref="Trial.IsProbe"/>
    public bool IsProbe { get; set; }

    /// <summary>The <see cref="RunConditions.Latest"/> conditions when it last went out.</summary>
    public double[] Context { get; set; } = [];

    /// <summary>The clock's <see cref="RunClock.Seconds"/> when it first went out.</summary>
    public double AskedAt { get; set; }
}

/// <summary>Numbers and counts a run's trials, and knows which are out, overtaken by a change, or to be offered again.</summary>
internal sealed class TrialBook(int dimension, RunClock clock)
{
    private readonly Dictionary<long, OpenTrial> _out = [];
    private readonly Stack<OpenTrial> _reusable = [];

    /// <summary>Highest id first, so that the next one comes off the end.</summary>
    private readonly List<long> _offers = [];

    /// <summary>Most trials are told before the next goes out, so the latest is filed only when it has to be.</summary>
    private OpenTrial _latest = new(dimension);
    private bool _isLatestOut;

    /// <summary>The highest trial id handed out.</summary>
    public long Asked { get; set; }

    public long Failures { get; set; }

    /// <summary>After a resume, the trials up to this id may have gone out before it without a record.</summary>
    public long MayBeOutUpTo { get; set; }

    /// <summary>The trials that are out, in no order.</summary>
    public Dictionary<long, OpenTrial>.ValueCollection Out
    {
        get
        {
            FileLatest();
            return _out.Values;
        }
    }

    /// <summary>How many of them are not overtaken.</summary>
    public int Pending { get; private set; }

    /// <summary>How many of them wait to be handed out again.</summary>
    public int Offered => _offers.Count;

    public OpenTrial? Find(long id) => _isLatestOut && _latest.Id == id ? _latest : _out.GetValueOrDefault(id);

    /// <summary>Enters the next trial.</summary>
    public OpenTrial Open(ReadOnlySpan<double> point) => Add(++Asked, point);

    /// <summary>Counts a trial that is out as told. The object that it gives is soon used again.</summary>
    public OpenTrial Close(long id, double score)
    {
        OpenTrial trial = Find(id) ?? throw NotOut(id);
        if (trial == _latest)
        {
            _isLatestOut = false;
        }
        else
        {
            _out.Remove(id);
            _reusable.Push(trial);
        }

        Pending -= trial.IsOvertaken ? 0 : 1;
        _offers.Remove(id);
        Count(score);
        return trial;
    }

    /// <summary>Counts a trial that was answered on the spot, and so was never out.</summary>
    public void OpenAndClose(double score)
    {
        Asked++;
        Count(score);
    }

    public void Overtake(OpenTrial trial)
    {
        Pending -= trial.IsOvertaken ? 0 : 1;
        trial.IsOvertaken = true;
    }

    public void OvertakeBefore(long id)
    {
        foreach (OpenTrial trial in Out)
        {
            if (trial.Id < id)
            {
                Overtake(trial);
            }
        }
    }

    /// <summary>Has a trial handed out again, since whoever held it is gone.</summary>
    public void Offer(long id) => _offers.Insert(_offers.FindLastIndex(other => other > id) + 1, id);

    public void OfferAll()
    {
        _offers.Clear();
        _offers.AddRange(Out.Select(trial => trial.Id).OrderDescending());
    }

    /// <summary>The earliest of the trials that are offered again.</summary>
    public OpenTrial TakeOffer()
    {
        OpenTrial trial = Find(_offers[^1])!;
        _offers.RemoveAt(_offers.Count - 1);
        return trial;
    }

    public InputException NotOut(long id) =>
        new($"Trial {Text.Of(id)} has {(id >= 1 && id <= Asked ? "been told already" : "not been asked for")}.");

    /// <summary>Leaves out the offers, as a resumed run offers every trial that is out.</summary>
    public void Transfer(Checkpoint checkpoint)
    {
        (Asked, Failures) = (checkpoint.Keep(Asked), checkpoint.Keep(Failures));
        checkpoint.Keep<OpenTrial>([.. Out.OrderBy(trial => trial.Id)], saved =>
        {
            (long id, double[] point) = (checkpoint.Keep(saved?.Id ?? 0), checkpoint.Keep(saved?.Point ?? []));
            OpenTrial trial = saved ?? Add(id, point);
            (trial.IsProbe, trial.AskedAt) = (checkpoint.Keep(trial.IsProbe), checkpoint.Keep(trial.AskedAt));
            trial.Context = checkpoint.Keep(trial.Context);
            if (checkpoint.Keep(trial.IsOvertaken))
            {
                Overtake(trial);
            }

            return trial;
        });
    }

    private OpenTrial Add(long id, ReadOnlySpan<double> point)
    {
        FileLatest();
        (_latest.Id, _latest.IsOvertaken, _isLatestOut) = (id, false, true);
        (_latest.IsProbe, _latest.AskedAt) = (false, clock.Seconds);
        point.CopyTo(_latest.Point);
        Pending++;
        return _latest;
    }

    private void FileLatest()
    {
        if (_isLatestOut)
        {
            _out.Add(_latest.Id, _latest);
            (_latest, _isLatestOut) = (_reusable.Count > 0 ? _reusable.Pop() : new(dimension), false);
        }
    }

    private void Count(double score)
    {
        clock.Evaluations++;
        Failures += score == Score.Failed ? 1 : 0;
    }
}
