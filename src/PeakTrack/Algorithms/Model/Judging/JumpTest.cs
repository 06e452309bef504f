namespace PeakTrack.Algorithms.Model;

/// <summary>
/// Tells jumps from outliers, and exact functions from noisy ones. A surprising sample is held back until an earlier point has
/// been measured again: if that surprises too, the function has jumped.
/// </summary>
internal sealed class JumpTest(History history, bool detects)
{
    /// <summary>The deviations by which a first sample surprises, and by which a second confirms it.</summary>
    private const double Surprising = 4.5;
    private const double Confirming = 3;

    /// <summary>A repeat that differs by this many times the noise needs to surprise only half as much.</summary>
    private const double Plain = 10;

    /// <summary>In its first evaluations the model has not learnt the noise, and takes it for jumps.</summary>
    private const int Young = 40;

    /// <summary>After a jump, an exact function counts as still once it has stood for this many evaluations.</summary>
    private const int Calm = 150;

    /// <summary>The evaluations between two repeats, while the function seems exact and while it does not.</summary>
    private const int CheckEvery = 25;
    private const int TestEvery = 200;
    private const int MostTrust = 3;

    /// <summary>Equal repeats less twice the unequal ones, within ±3. A coarse gauge often repeats itself by chance.</summary>
    private int _trust;
    private long _epochStart, _checked, _due = -1;
    private bool _isTesting = true, _hasDiffered;
    private double[]? _asked;

    public long Epoch { get; private set; }

    /// <summary>The sample that is held back.</summary>
    public Sample? Suspect { get; private set; }

    public bool IsExact => _trust > 0;

    /// <summary>Whether repeats have differed. Before the first, the function is neither exact nor noisy.</summary>
    public bool IsNoisy => _trust < 0;

    /// <summary>Whether no point has been measured twice yet.</summary>
    public bool IsUntested => _trust == 0 && _checked == 0;

    public bool IsStill => IsExact && (Epoch == 0 || history.Count - _epochStart > Calm);

    /// <summary>Starts an epoch, unless nothing was measured in this one.</summary>
    public void Jump()
    {
        if (history.Count > _epochStart)
        {
            (Epoch, _epochStart, Suspect, _asked) = (Epoch + 1, history.Count, null, null);
        }
    }

    /// <summary>Withdraws the trust in exactness until a repeat restores it.</summary>
    public void Retest() => (_trust, _isTesting, _due) = (Math.Min(_trust, 0), true, history.Count);

    /// <summary>An earlier point to measure again, if one is due and may be visited.</summary>
    public double[]? Request(Func<double[], bool> mayVisit, Batch pending)
    {
        const int Recent = 20;
        if (Proposals.IsOut(_asked, pending) || (Suspect is null && history.Count < _due))
        {
            return null;
        }

        // A still function is checked at its best point, since that is what users are told.
        int span = IsStill ? history.Samples.Count : _isTesting && Suspect is null && Epoch > 0 ? 2 : Recent;
        return _asked = history.Samples.TakeLast(span)
            .Where(sample => sample.Epoch == Epoch && !sample.Failed && Suspect?.IsAt(sample.Point) != true)
            .OrderByDescending(sample => sample.Merit).Take(Recent).Select(sample => sample.Point).FirstOrDefault(mayVisit);
    }

    /// <summary>Judges a sample before it enters the history.</summary>
    /// <param name="sample">A valid one.</param>
    /// <param name="surprise">
    /// Its distance from the prediction in deviations, or 0 where the model does not know the function.
    /// </param>
    /// <param name="noise">The deviation of the noise on its value.</param>
    public Verdict Judge(Sample sample, double surprise, double noise)
    {
        bool wasAsked = sample.Answers(_asked);
        Sample? twin = wasAsked || IsExact ? history.Twin(sample) : null;
        bool differs = twin is not null && Differ(twin, sample, noise);
        double moved = twin is null ? Plain : Math.Abs(twin.Objective - sample.Objective) / noise;
        bool confirms = history.Count > Young && moved > Confirming && surprise > (moved > Plain ? Confirming / 2 : Confirming);
        _asked = wasAsked ? null : _asked;
        _hasDiffered |= differs;
        if (Suspect is { } suspect)
        {
            return IsExact && twin is null && _asked is not null && history.Count - suspect.Number < CheckEvery
                ? Verdict.Ordinary
                : Conclude(suspect, IsExact && twin is not null ? differs : confirms);
        }

        if (wasAsked && twin is null)
        {
            // A setting that is not applied exactly cannot show that the function is.
            Count(differs: true);
        }
        else if (_trust == 0 && sample.Asked.Length == 0 && history.Twin(sample) is { } row && Differ(row, sample, noise))
        {
            // Replicates in the data show noise. Equal ones show nothing, as they may be copies.
            Count(differs: true);
        }
        else if (wasAsked && (_isTesting || !IsExact || !differs))
        {
            Count(differs || (_hasDiffered && IsCommon(sample)));
            if (!differs)
            {
                return Verdict.Ordinary;
            }
        }

        // A still function surprises a young model all the time, and each check costs an evaluation.
        bool rested = !IsStill || history.Count - _checked > CheckEvery / 2;
        if (IsExact && twin is not null ? !differs : surprise < Surprising || !rested)
        {
            return Verdict.Ordinary;
        }

        Suspect = sample;
        return Verdict.Held;
    }

    public void Transfer(Checkpoint checkpoint)
    {
        (_trust, _epochStart, _checked) = (checkpoint.Keep(_trust), checkpoint.Keep(_epochStart), checkpoint.Keep(_checked));
        (_due, _isTesting, _asked) = (checkpoint.Keep(_due), checkpoint.Keep(_isTesting), checkpoint.KeepOptional(_asked));
        (Epoch, Suspect, _hasDiffered) = (checkpoint.Keep(Epoch), checkpoint.Keep(Suspect), checkpoint.Keep(_hasDiffered));
    }

    /// <summary>A point that came from the user is rounded on its way back, which shows in the last digits.</summary>
    private static bool Differ(Sample a, Sample b, double noise) =>
        a.Values.Where((value, i) => Math.Abs(value - b.Values[i]) > (1e-14 * Math.Abs(value)) + (i == 0 ? 1e-8 * noise : 0))
            .Any();

    /// <summary>
    /// Whether far points have read the very same. Successes and counts repeat themselves by chance, so once any repeat has
    /// differed, an equal one of that kind shows nothing.
    /// </summary>
    private bool IsCommon(Sample sample)
    {
        const int Several = 3;
        const double Far = 1;
        return history.Samples.Count(other =>
            other.Objective == sample.Objective && !Geometry.AreCloser(other.Point, sample.Point, Far)) >= Several;
    }

    private void Count(bool differs)
    {
        _trust = differs ? Math.Max(Math.Min(_trust, 0) - 2, -MostTrust) : Math.Min(_trust + 1, MostTrust);
        (_checked, _isTesting) = (history.Count, false);
        _due = history.Count + (differs ? TestEvery : !IsExact ? 0 : IsStill ? CheckEvery : Calm);
    }

    private Verdict Conclude(Sample suspect, bool confirmed)
    {
        bool contradicts = IsExact && history.Twin(suspect) is not null;
        (Suspect, _asked, _checked) = (null, null, history.Count);
        if (IsExact && (confirmed || contradicts))
        {
            // The cause may as well be noise or drift that has set in.
            (_isTesting, _due) = (true, history.Count);
        }

        if (confirmed && detects)
        {
            (Epoch, _epochStart) = (Epoch + 1, suspect.Number);
            return Verdict.Jump;
        }

        return contradicts ? Verdict.Refuted : Verdict.Released;
    }
}

/// <summary>What a sample means.</summary>
internal enum Verdict
{
    Ordinary,

    /// <summary>It is the new suspect.</summary>
    Held,

    /// <summary>The function is as it was, so the suspect may enter the model.</summary>
    Released,

    /// <summary>The same, but the suspect contradicts an earlier measurement of its point, which must go.</summary>
    Refuted,

    /// <summary>The function jumped before the suspect.</summary>
    Jump,
}
